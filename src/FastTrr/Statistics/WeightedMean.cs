namespace FastTrr.Statistics;

/// <summary>
/// Pools accumulators whose blocks differ in size. Merging them block by block would give each block the same say
/// in the variance, so that the tiny blocks of a pilot, which saw no rare event, would dilute that of a long run.
/// Here each enters as one independent estimate, with its share of the samples as its weight.
/// </summary>
internal sealed class WeightedMean
{
    private readonly IReadOnlyList<Welford> sources;
    private readonly double[] weights;
    private readonly long samples;

    /// <summary>The number of equal blocks whose error bar would be as well known.</summary>
    private readonly long blocks;

    public WeightedMean(IReadOnlyList<Welford> sources)
    {
        this.sources = sources;
        samples = sources.Sum(source => source.Samples);
        weights = [.. sources.Select(source => (double)source.Samples / samples)];
        blocks = (long)Math.Round(1 / sources.Zip(weights, (source, weight) => weight * weight / source.Blocks).Sum());
    }

    /// <summary>The accumulator of equal blocks that has the weighted mean, and its error and kurtosis.</summary>
    public Welford ToAccumulator()
    {
        double[] means = new double[sources[0].Means.Length];
        foreach (var (source, weight) in sources.Zip(weights))
        {
            Doubles.AddScaled(means, weight, source.Means);
        }

        double[] variances = [.. means.Select((mean, index) => VarianceOf(index, mean))];
        double[] squares = Array.ConvertAll(variances, variance => variance * samples * (blocks - 1));
        var tails = Tails.Empty(sources[0].Tails.Indices);
        foreach (var (k, index) in tails.Indices.Index())
        {
            double kurtosis = Tails.GaussianKurtosis + blocks * ExcessKurtosisOf(index, variances[index]);
            tails.Fourths[k] = kurtosis * squares[index] * squares[index] / samples;
        }

        return new Welford(means, squares, tails, blocks, samples);
    }

    private double VarianceOf(int index, double mean)
    {
        double variance = 0;
        for (int i = 0; i < sources.Count; i++)
        {
            // A single block has no error bar, but its distance from the mean stands in for one.
            var source = sources[i];
            double error = source.Blocks > 1 ? source.StandardError(index) : source.Means[index] - mean;
            variance += Math.Pow(weights[i] * error, 2);
        }

        return variance;
    }

    /// <summary>The fourth cumulants of independent estimates add up, as their variances do.</summary>
    private double ExcessKurtosisOf(int index, double variance)
    {
        double excess = 0;
        for (int i = 0; i < sources.Count; i++)
        {
            double share = Math.Pow(weights[i] * sources[i].StandardError(index), 2) / variance;
            if (share > 0)
            {
                excess += share * share * sources[i].ExcessKurtosis(index);
            }
        }

        return excess;
    }
}
