using FastTrr.Estimation;
using FastTrr.Recorded;
using FastTrr.Statistics;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>One way to measure the finite-ε bias of an estimate: its difference from one with less bias.</summary>
/// <param name="Means">What it judges by, for messages.</param>
/// <param name="IsComplete">Whether it sees all of the leading order in ε, and not only the part from S′.</param>
/// <param name="At">The bias at the time with an index.</param>
internal sealed record BiasProbe(string Means, bool IsComplete, Func<int, Measured> At);

/// <summary>The means that recorded data have to judge the bias of one response.</summary>
/// <remarks>
/// χₙ is also coefficient n − 1 of the secant G(ε) = χ₁ + χ₂ε + …, and a stencil on G has only the bias that the
/// higher responses cause. trr has more, from the moments of S′ above the n-th.
/// </remarks>
/// <param name="moments">Those of the observable.</param>
/// <param name="recipe">How the response is estimated.</param>
/// <param name="trustsPotential">Whether V may be used. Whoever asks only for conventional may not have it.</param>
internal sealed class BiasProbes(RecordedMoments moments, Recipe recipe, bool trustsPotential)
{
    private const string OtherEstimator = "the other estimator";

    /// <summary>The higher responses whose bias is looked at. Symmetry may cancel every other one.</summary>
    private const int FurtherOrders = 4;

    /// <summary>A setup with less than this share of the recipe's trajectories adds only noise to a probe.</summary>
    private const double LeastShare = 0.05;

    private readonly double[] epsilons = [.. moments.Setups.Select(setup => setup.Epsilon)];
    private readonly int[] own = recipe.SetupsInOrder;

    private double Reach => own.Max(setup => Math.Abs(epsilons[setup]));

    /// <summary>The recipe's setups, and the others that are large enough to judge it by.</summary>
    private int[] Usable
    {
        get
        {
            long smallest = own.Min(setup => moments.Setups[setup].Trajectories);
            double enough = Math.Max(FewTrajectories.Enough, LeastShare * smallest);
            bool IsUsable(int setup) => own.Contains(setup) || moments.Setups[setup].Trajectories >= enough;

            return [.. Enumerable.Range(0, epsilons.Length).Where(IsUsable)];
        }
    }

    /// <summary>The setup that gives χ₁ without bias, if there is one.</summary>
    private int? Undriven
    {
        get
        {
            int setup = Array.IndexOf(epsilons, 0.0);
            return trustsPotential && Usable.Contains(setup) ? setup : null;
        }
    }

    public IEnumerable<BiasProbe> All()
    {
        // Weaker setups that the recipe passed over may be too noisy to help, so it is tried without them too.
        int[] all = Usable;
        int[] outer = [.. all.Where(setup => own.Contains(setup) || Math.Abs(epsilons[setup]) > Reach)];
        int[][] choices = outer.Length == all.Length ? [all] : [all, outer];
        foreach (int[] among in choices)
        {
            var wider = Recipe.For(recipe.Estimator, recipe.Order, epsilons, recipe.NearAccuracy + 1, among);
            if (wider?.Accuracy > recipe.NearAccuracy)
            {
                yield return Against("a wider stencil", isComplete: true, time => moments.Estimate(wider, time));
            }
        }

        if (OfHigherMoments() is { } ofMoments)
        {
            Measured FromMeans(int timeIndex) => OfSecant(recipe.Terms[0].Stencil, moments.SecantOfMean, timeIndex);

            yield return ofMoments;
            yield return Against(OtherEstimator, isComplete: false, FromMeans);
        }
        else if (ThroughLinearResponse() is { } stencil)
        {
            // Both sides come from the same secants, so that most of their noise cancels.
            Measured Change(int setup, int timeIndex) => epsilons[setup] * Secant(setup, timeIndex);
            Measured Conventional(int timeIndex) => OfSecant(recipe.Terms[0].Stencil, Change, timeIndex) / recipe.Order;

            yield return new BiasProbe(
                OtherEstimator, IsComplete: true, time => Conventional(time) - OfSecant(stencil, Secant, time));
        }
    }

    /// <summary>The part of the bias that trr owes to the moments of S′ that it leaves out. Null for others.</summary>
    public BiasProbe? OfHigherMoments()
    {
        Measured Resummed(int timeIndex) => OfSecant(recipe.Terms[0].Stencil, moments.SecantOfFlux, timeIndex);

        return recipe.Estimator == Estimator.Trr
            ? Against("the higher moments of S′", isComplete: false, Resummed)
            : null;
    }

    /// <summary>
    /// The bias from the higher responses, if they fall off as the first three do. It is a guess at the order of
    /// magnitude, and zero where the response is not seen to be non-linear.
    /// </summary>
    /// <param name="timeIndices">The times, in rising order.</param>
    /// <param name="seen">A response counts only where it is this many standard errors.</param>
    public IEnumerable<double> Extrapolated(IEnumerable<int> timeIndices, double seen)
    {
        double linear = 0;
        foreach (int timeIndex in timeIndices)
        {
            // The largest χ₁ so far sets the scale, since χ₁ may pass through zero.
            var shape = ShapeAt(timeIndex);
            linear = Math.Max(linear, shape.Linear.SizeIfBeyond(seen));
            yield return linear > 0 ? BiasOfGeometricSeries(linear, RatioOfTerms(shape, linear, seen)) : 0;
        }
    }

    /// <summary>The factor by which each term χₙεⁿ is smaller than the one before, at the recipe's reach.</summary>
    private static double RatioOfTerms(Shape shape, double linear, double seen)
    {
        double byQuadratic = Math.Pow(shape.Quadratic.SizeIfBeyond(seen) / linear, 2);
        double leastByCubic = shape.Cubic.SizeIfBeyond(seen) / linear;
        double mostByCubic = shape.Cubic.AtMost(seen) / linear;
        double square = Math.Clamp(byQuadratic, leastByCubic, mostByCubic);
        return Math.Min(1, Math.Sqrt(square));
    }

    private double BiasOfGeometricSeries(double linear, double ratio)
    {
        // trr differentiates G(ε), and conventional differentiates ε·G(ε).
        var (power, coefficient, stencil) = recipe.Terms[0];
        double FromOrder(int order)
        {
            double leak = stencil.Points.Sum(point =>
                point.Weight * Math.Pow(epsilons[point.Setup] / Reach, order - power));
            return Math.Abs(coefficient * leak) * linear * Math.Pow(ratio, order - 1) * Math.Pow(Reach, 1 - power);
        }

        return Enumerable.Range(recipe.Order + 1, FurtherOrders).Max(FromOrder);
    }

    /// <summary>Splits the secants of the recipe's outermost setups into their first three terms.</summary>
    private Shape ShapeAt(int timeIndex)
    {
        int[] driven = [.. own.Where(setup => epsilons[setup] != 0)];
        Measured? linear = Undriven is { } undriven ? moments.SecantOfMean(undriven, timeIndex) : null;
        double low = epsilons[driven[0]];
        double high = epsilons[driven[^1]];
        var atLow = Secant(driven[0], timeIndex);
        var atHigh = Secant(driven[^1], timeIndex);
        var unknown = new Reading(0, double.PositiveInfinity);
        if (low > 0 || high < 0)
        {
            // From one side the terms cannot be told apart, and the cubic one would do the most harm.
            var outermost = low > 0 ? atHigh : atLow;
            var departure = linear is null ? unknown : (outermost - linear).Reading;
            return new Shape((linear ?? outermost).Reading, Quadratic: unknown, Cubic: departure);
        }

        var slope = (atHigh - atLow) / (high - low);
        var middle = atLow - low * slope;
        var cubic = linear is null ? unknown : (middle - linear).Reading;
        return new Shape((linear ?? middle).Reading, Quadratic: (Reach * slope).Reading, cubic);
    }

    private Measured Secant(int setup, int timeIndex) =>
        trustsPotential ? moments.Secant(setup, timeIndex) : moments.SecantOfMean(setup, timeIndex);

    /// <summary>A stencil on the secant that gains accuracy over conventional, because trr gives it G(0).</summary>
    private Stencil? ThroughLinearResponse()
    {
        if (Undriven is not { } undriven)
        {
            return null;
        }

        var stencil = Stencil.Narrowest(epsilons, recipe.Order - 1, recipe.NearAccuracy + 1, own.Union([undriven]));
        return stencil?.Accuracy > recipe.NearAccuracy ? stencil : null;
    }

    /// <summary>χₙ, as a coefficient of a secant that is given by setup and time.</summary>
    private Measured OfSecant(Stencil stencil, Func<int, int, Measured> secant, int timeIndex)
    {
        double factorial = Series.Factorial(recipe.Order - 1);
        return Measured.Sum(Array.ConvertAll(
            stencil.Points, point => new Measured.Multiple(point.Weight / factorial, secant(point.Setup, timeIndex))));
    }

    private BiasProbe Against(string means, bool isComplete, Func<int, Measured> reference) =>
        new(means, isComplete, timeIndex => moments.Estimate(recipe, timeIndex) - reference(timeIndex));

    /// <summary>χ₁, χ₂ε and χ₃ε².</summary>
    private sealed record Shape(Reading Linear, Reading Quadratic, Reading Cubic);
}
