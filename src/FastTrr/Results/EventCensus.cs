using FastTrr.Estimation;
using FastTrr.Statistics;

namespace FastTrr.Results;

/// <summary>
/// Finds the times at which a response rests on too few events. An error bar only knows what has happened.
/// </summary>
/// <remarks>
/// Events that were seen a few times show as a heavy tail of the blocks. Those that were never seen leave none,
/// and the response may still scatter for other reasons, so they are looked for in the moments.
/// </remarks>
/// <param name="plan">The recipes, and where each curve lies in the accumulator.</param>
/// <param name="totals">The accumulator.</param>
/// <param name="onset">The time up to which h is zero, and with it every response.</param>
internal sealed class EventCensus(EstimationPlan plan, Welford totals, double onset)
{
    /// <summary>Whoever sees this many events is five standard errors short of the truth once in 5,000 times.</summary>
    public const int FewestEvents = 16;

    /// <summary>A spread below this share of what it is compared with is the rounding of 32-bit sums.</summary>
    private const double Rounding = 1e-4;

    /// <summary>The same for the spread of a constant, as a share of that constant.</summary>
    private const double RoundingOfConstant = 1e-12;

    /// <summary>Samples that show less than this share of O's known spread have missed what makes it up.</summary>
    private const double LeastSpread = 0.3;

    /// <summary>Two curves whose ratios of value to error agree this closely are multiples of one another.</summary>
    private const double SameRatio = 1e-5;

    /// <summary>Centring shrinks an error by more than this factor only if O stays close to its mean.</summary>
    private const double LargeGain = 10;

    /// <summary>The times to either side that tell whether a curve has heavy tails there.</summary>
    private const int Neighbours = 8;

    /// <summary>It has, if more than this share of them show one.</summary>
    private const double ShareOfNeighbours = 0.3;

    /// <summary>A time within this share of the onset is the onset.</summary>
    private const double SameTime = 1e-9;

    /// <summary>The number of trajectories in a setup. In a simulation all have the same.</summary>
    public Func<int, long> SamplesOfSetup { get; init; } = _ => totals.Samples;

    /// <summary>Whether hardly any block contributed to a response, at whatever time.</summary>
    public bool IsStarved(CurveKey curve) =>
        Math.Round(totals.Means[plan.Layout.Activity(curve)] * totals.Blocks) < FewestEvents;

    /// <summary>The verdict at each output time.</summary>
    public Scarcity[] Of(CurveKey curve)
    {
        var recipe = plan.Recipes[curve.Recipe];
        bool readsMoments = recipe.Estimator != Estimator.PathWeight;
        int[] setups = readsMoments ? recipe.SetupsInOrder : [plan.Undriven];
        int linear = plan.Recipes.Index().First(other => other.Item.Estimator == recipe.Estimator).Index;
        var subject = new Subject(curve, recipe, setups, Linear: curve with { Recipe = linear });
        Scarcity[] own = [.. Enumerable.Range(0, plan.Times.Length).Select(timeIndex => At(subject, timeIndex))];
        return [.. own.Select((scarcity, i) => scarcity == Scarcity.None ? ByNeighbours(own, i) : scarcity)];
    }

    /// <summary>
    /// A point without a heavy tail among many that have one has merely missed its own, and is the least trustworthy.
    /// </summary>
    private Scarcity ByNeighbours(Scarcity[] own, int timeIndex)
    {
        int first = Math.Max(1, timeIndex - Neighbours);
        var around = own.AsSpan(first..Math.Min(own.Length, timeIndex + Neighbours + 1));
        bool isSurrounded = around.Count(Scarcity.HeavyTail) > ShareOfNeighbours * around.Length;
        return isSurrounded && !IsUndriven(timeIndex) ? Scarcity.HeavyTail : Scarcity.None;
    }

    private bool IsUndriven(int timeIndex) => plan.Times[timeIndex] <= onset * (1 + SameTime);

    private Scarcity At(Subject subject, int timeIndex)
    {
        int index = plan.Response(subject.Curve).Start.Value + timeIndex;
        bool hasNoSpread = totals.Squares[index] == 0;
        if (IsUndriven(timeIndex) && totals.Means[index] == 0)
        {
            return Scarcity.None;
        }

        if (MissesStates(subject, timeIndex))
        {
            return Scarcity.Unvisited;
        }

        if (hasNoSpread || IsStarved(subject.Curve) || NeverParted(subject, timeIndex) || NeverMet(subject, timeIndex))
        {
            return Scarcity.NoEvents;
        }

        // The sum of k rare events has an excess kurtosis of 1/k.
        bool showsTail = totals.ExcessKurtosis(index) > 1.0 / FewestEvents;
        return showsTail || MissesTail(subject, timeIndex) ? Scarcity.HeavyTail : Scarcity.None;
    }

    /// <summary>Whether a setup lacks the spread that a larger one shows, although that is driven no harder.</summary>
    private bool MissesTail(Subject subject, int timeIndex)
    {
        if (subject.Setups.Length == 1)
        {
            return false;
        }

        int power = subject.Recipe.Terms[0].Power;
        int largest = subject.Setups.MaxBy(SamplesOfSetup);
        double least = LeastSpread * Spread(subject, largest, power, timeIndex);
        return subject.Setups
            .Where(setup => SamplesOfSetup(setup) < SamplesOfSetup(largest))
            .Where(setup => Math.Abs(plan.Epsilons[setup]) >= Math.Abs(plan.Epsilons[largest]))
            .Any(setup => Spread(subject, setup, power, timeIndex) < least);
    }

    /// <summary>Whether O was constant in one setup, or varied far less than in equilibrium in all of them.</summary>
    private bool MissesStates(Subject subject, int timeIndex)
    {
        var known = plan.Summaries[subject.Curve.Observable];
        double SpreadIn(int setup) => Spread(subject, setup, power: 0, timeIndex);

        double constant = Rounding * known.Spread + RoundingOfConstant * Math.Abs(known.Mean);
        return subject.Setups.Any(setup => SpreadIn(setup) <= constant)
            || subject.Setups.All(setup => SpreadIn(setup) < LeastSpread * known.Spread);
    }

    /// <summary>The highest derivative rests on the samples in which O, and S′·O, differ between its setups.</summary>
    private bool NeverParted(Subject subject, int timeIndex)
    {
        if (subject.Recipe.Terms is not [{ Stencil.Points.Length: > 1 } highest, ..])
        {
            return false;
        }

        var points = highest.Stencil.Points;
        bool IsSameInAll(int power)
        {
            var first = Moment(subject, points[0].Setup, power, timeIndex);
            return points.All(point => Moment(subject, point.Setup, power, timeIndex) == first);
        }

        return IsSameInAll(power: 0) || IsSameInAll(highest.Power);
    }

    /// <summary>
    /// Whether O had one and the same value on all paths with any flux. S′·(O − ⟨O⟩) is then just a multiple of S′.
    /// It scatters like any estimate, but knows nothing of the rare paths that make the response.
    /// </summary>
    private bool NeverMet(Subject subject, int timeIndex)
    {
        if (subject.Recipe.Estimator == Estimator.Conventional)
        {
            return false;
        }

        var centred = Read(plan.Response(subject.Linear), timeIndex);
        bool ShowsOneValue(Reading asGiven)
        {
            bool isZero = asGiven.Error <= Rounding * centred.Error;
            bool isMultiple = Math.Abs(asGiven.Significance - centred.Significance) < SameRatio;
            return isZero || (isMultiple && asGiven.Error > LargeGain * centred.Error);
        }

        return subject.Setups.Any(setup => ShowsOneValue(Moment(subject, setup, power: 1, timeIndex)));
    }

    /// <summary>The standard deviation of S′^power·O among the samples of a setup.</summary>
    private double Spread(Subject subject, int setup, int power, int timeIndex) =>
        Moment(subject, setup, power, timeIndex).Error * Math.Sqrt(SamplesOfSetup(setup));

    private Reading Moment(Subject subject, int setup, int power, int timeIndex) =>
        Read(plan.Moment(subject.Curve.Observable, setup, power), timeIndex);

    private Reading Read(Range curve, int timeIndex)
    {
        int index = curve.Start.Value + timeIndex;
        return new Reading(totals.Means[index], totals.StandardError(index));
    }

    /// <summary>A response, the setups that it reads, and χ₁ of the same observable and estimator.</summary>
    private sealed record Subject(CurveKey Curve, Recipe Recipe, int[] Setups, CurveKey Linear);
}
