namespace FastTrr.Recorded;

/// <summary>Picks the output times that are looked at, since more would cost time and tell nothing new.</summary>
internal static class ProbeTimes
{
    /// <summary>Its multiples spread evenly, but fall into step with no periodic drive.</summary>
    private const double GoldenSection = 0.6180339887498949;

    /// <summary>Indices after the start, in rising order: half crowd towards it, and half cover the rest.</summary>
    /// <param name="times">The number of output times.</param>
    /// <param name="most">The most that are wanted.</param>
    public static int[] Among(int times, int most)
    {
        int last = times - 1;
        if (last <= most)
        {
            return [.. Enumerable.Range(1, last)];
        }

        int half = most / 2;
        var crowded = Enumerable.Range(0, half).Select(k => Math.Round(Math.Pow(last, k / (half - 1.0))));
        var even = Enumerable.Range(1, half).Select(k => Math.Ceiling(last * (k * GoldenSection % 1)));
        return [.. crowded.Concat(even).Select(index => (int)index).Distinct().Order()];
    }
}
