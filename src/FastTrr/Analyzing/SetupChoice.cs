using FastTrr.Diagnostics.Recordings;
using FastTrr.Estimation;
using FastTrr.Recorded;
using FastTrr.Statistics;

namespace FastTrr.Analyzing;

/// <summary>
/// Chooses the setups for one estimator and order by the error that they give. The nearest to ε = 0 have the least
/// bias, but if they are small, or crowded together, their noise would ruin what the others can tell.
/// </summary>
/// <param name="observables">The moments of each observable. All share one choice.</param>
/// <param name="settings">The accuracy that is wanted.</param>
/// <param name="times">The number of output times.</param>
internal sealed class SetupChoice(RecordedMoments[] observables, AnalysisSettings settings, int times)
{
    /// <summary>
    /// The nearest setups give way only to an error below this share of theirs. Chance does not make such a gain,
    /// so the choice does not favour error bars that happen to be small.
    /// </summary>
    private const double WorthwhileShare = 0.6;

    /// <summary>A bias counts this many times as much as noise, because the error bar does not show it.</summary>
    private const double WeightOfBias = 3;

    /// <summary>A stencil that falls short of the accuracy that was asked for counts as this much worse.</summary>
    private const double CostOfLostAccuracy = 5;

    /// <summary>A sign of bias is heeded beyond this many errors. A false one only costs noise.</summary>
    private const double ErrorsOfChance = 2.5;

    /// <summary>A bias that is not seen counts as this share of the noise that hides it.</summary>
    private const double UnseenShare = 0.7;

    /// <summary>A setup with less than this share of the largest one's variance has missed rare events.</summary>
    private const double LeastVariance = 0.5;

    /// <summary>More than seven setups have too many subsets to try, so the most promising come first.</summary>
    private const int MostCandidates = 128;

    private const int MostProbeTimes = 8;

    private readonly SetupAverages[] setups = observables[0].Setups;
    private readonly RecordedMoments[] varying = [.. observables.Where(moments => moments.Summary.Spread > 0)];
    private readonly int[] timeIndices = ProbeTimes.Among(times, MostProbeTimes);

    /// <summary>The recipe to use in place of the one on the nearest setups, or that one.</summary>
    public Recipe Improve(Recipe nearest)
    {
        if (varying.Length == 0)
        {
            return nearest;
        }

        double noiseOfNearest = Noise(nearest);
        Candidate[] quieter = [.. Candidates(nearest).Where(candidate => candidate.Noise < noiseOfNearest)];
        if (quieter.Length == 0)
        {
            return nearest;
        }

        var best = nearest;
        double toBeat = WorthwhileShare * double.Hypot(noiseOfNearest, WeightOfBias * ForetoldBias(nearest));
        foreach (var (recipe, noise) in quieter.OrderBy(candidate => candidate.Noise))
        {
            // A gain that cannot be measured does not pay for a lower accuracy.
            bool losesAccuracy = recipe.NearAccuracy < Math.Min(settings.Accuracy, nearest.NearAccuracy);
            double cost = losesAccuracy ? CostOfLostAccuracy : 1;
            if (cost * noise >= toBeat || (losesAccuracy && double.IsInfinity(noiseOfNearest)))
            {
                continue;
            }

            double bias = Math.Max(ForetoldBias(recipe), SeenBias(recipe, nearest));
            double error = cost * double.Hypot(noise, WeightOfBias * bias);
            if (error < toBeat)
            {
                best = recipe;
                toBeat = error;
            }
        }

        return best;
    }

    /// <summary>The recipes that remain as one setup after another is dropped, or a pair ±ε.</summary>
    private IEnumerable<Candidate> Candidates(Recipe nearest)
    {
        double[] epsilons = [.. setups.Select(setup => setup.Epsilon)];
        Recipe? RecipeOn(int[] among) =>
            Recipe.For(nearest.Estimator, nearest.Order, epsilons, settings.Accuracy, among);

        HashSet<string> tried = [];
        PriorityQueue<(int[] Among, Recipe Recipe), double> open = new();
        open.Enqueue(([.. Enumerable.Range(0, setups.Length)], nearest), priority: 0);
        while (tried.Count < MostCandidates && open.TryDequeue(out var parent, out _))
        {
            foreach (int[] among in Without(parent.Recipe.SetupsInOrder, parent.Among, epsilons))
            {
                bool isNew = tried.Add(string.Join(',', among));
                var recipe = isNew ? RecipeOn(among) : null;
                if (recipe is not null)
                {
                    double noise = Noise(recipe);
                    open.Enqueue((among, recipe), noise);
                    yield return new Candidate(recipe, noise);
                }
            }
        }
    }

    private static IEnumerable<int[]> Without(int[] used, int[] among, double[] epsilons)
    {
        foreach (int dropped in used)
        {
            yield return [.. among.Where(setup => Math.Abs(epsilons[setup]) != Math.Abs(epsilons[dropped]))];
            yield return [.. among.Where(setup => setup != dropped)];
        }
    }

    /// <summary>The standard error. Infinite if a setup is too small to have one.</summary>
    private double Noise(Recipe recipe)
    {
        if (recipe.Setups.Any(setup => setups[setup].Filled.Length < 2))
        {
            return double.PositiveInfinity;
        }

        return Typical(moments => timeIndices.Select(timeIndex =>
            double.Hypot(moments.Estimate(recipe, timeIndex).Error, MissedNoise(moments, recipe, timeIndex))));
    }

    /// <summary>A small setup in which nothing happened looks precise, so it gets the largest's variance.</summary>
    private double MissedNoise(RecordedMoments moments, Recipe recipe, int timeIndex)
    {
        var (power, coefficient, stencil) = recipe.Terms[0];
        double VarianceIn(int setup) =>
            setups[setup].Trajectories * Math.Pow(moments.Moment(setup, power, timeIndex).Error, 2);

        int largest = Enumerable.Range(0, setups.Length).MaxBy(setup => setups[setup].Trajectories);
        double usual = VarianceIn(largest);
        double missed = stencil.Points
            .Where(point => setups[point.Setup].Trajectories < setups[largest].Trajectories)
            .Where(point => VarianceIn(point.Setup) < LeastVariance * usual)
            .Sum(point => Math.Pow(coefficient * point.Weight, 2) * usual / setups[point.Setup].Trajectories);
        return Math.Sqrt(missed);
    }

    /// <summary>The bias that a recipe's own setups let one expect.</summary>
    private double ForetoldBias(Recipe recipe)
    {
        if (recipe.Accuracy == Stencil.Perfect)
        {
            return 0;
        }

        return Typical(moments => Foretold(new BiasProbes(moments, recipe, settings.UsesPotential)));
    }

    /// <summary>The parts from the higher responses and from the moments of S′, at each time.</summary>
    private IEnumerable<double> Foretold(BiasProbes probes)
    {
        var ofMoments = probes.OfHigherMoments();
        double FromMoments(int timeIndex)
        {
            var bias = ofMoments?.At(timeIndex).Reading ?? default;
            return Math.Max(bias.SizeIfBeyond(ErrorsOfChance), UnseenShare * bias.Error);
        }

        var fromResponses = probes.Extrapolated(timeIndices, seen: ErrorsOfChance);
        return fromResponses.Zip(timeIndices.Select(FromMoments), double.Hypot);
    }

    /// <summary>The difference from the nearest setups, which have the least bias, if it is not their noise.</summary>
    private double SeenBias(Recipe recipe, Recipe nearest)
    {
        var compared = nearest.Setups.Concat(recipe.Setups).Select(setup => setups[setup]);
        double threshold = FalseAlarms.Threshold(compared, comparisons: varying.Length * timeIndices.Length);
        double At(RecordedMoments moments, int timeIndex)
        {
            var difference = moments.Estimate(recipe, timeIndex) - moments.Estimate(nearest, timeIndex);
            double error = double.Hypot(difference.Error, MissedNoise(moments, nearest, timeIndex));
            return new Reading(difference.Value, error).SizeIfBeyond(threshold);
        }

        return Typical(moments => timeIndices.Select(timeIndex => At(moments, timeIndex)));
    }

    /// <summary>The root mean square over times and observables, each in units of its own spread.</summary>
    private double Typical(Func<RecordedMoments, IEnumerable<double>> sizes) => Math.Sqrt(
        varying.Average(moments => sizes(moments).Average(size => Math.Pow(size / moments.Summary.Spread, 2))));

    /// <summary>A recipe with its typical standard error.</summary>
    private readonly record struct Candidate(Recipe Recipe, double Noise);
}
