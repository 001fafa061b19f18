using FastTrr.Input;
using FastTrr.Recorded;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Tests that nothing changes with time at ε = 0. In equilibrium a change along a path is as likely as its
/// opposite, so the test needs no rare events to come out right.
/// </summary>
/// <remarks>The variance of V may grow: V may be an unbounded position whose velocity is observed.</remarks>
internal sealed class Drift : ICheck<RecordedData>
{
    private const string Subject = "whether the data drift";

    /// <summary>A change below this share of a sum is its rounding.</summary>
    private const double Rounding = 1e-12;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        if (Array.Find(evidence.Setups, setup => setup.Epsilon == 0) is not { } undriven)
        {
            return [RecordedData.NotTested(Subject, why: "there is no setup at ε = 0")];
        }

        Change[] changes = [.. evidence.TimeIndices.SelectMany(timeIndex => Changes(evidence, undriven, timeIndex))];
        double threshold = FalseAlarms.Threshold([undriven], comparisons: changes.Length);
        if (double.IsInfinity(threshold))
        {
            return [RecordedData.NotTested(Subject, why: "there is too little at ε = 0")];
        }

        var worst = changes.Where(change => change.Size.AtLeast(threshold) > change.Rounding)
            .MaxBy(change => change.InSpreads);
        return worst is null ? [] : [Describe(evidence, undriven, worst)];
    }

    private static IEnumerable<Change> Changes(RecordedData data, SetupAverages setup, int timeIndex)
    {
        Measured ChangeOf(int quantity) => setup.Measure(timeIndex, quantity) - setup.Measure(timeIndex: 0, quantity);
        double RoundingOf(int quantity) => Rounding * Math.Abs(setup.Mean(timeIndex: 0, quantity));
        double SpreadOf(int quantity) => Math.Max(setup.Spread(0, quantity), setup.Spread(timeIndex, quantity));

        int potential = data.Layout.Potential;
        yield return new Change("⟨V⟩", ChangeOf(potential).Reading, SpreadOf(potential), RoundingOf(potential))
        {
            TimeIndex = timeIndex,
        };
        foreach (var (observable, given) in data.Plan.Observables.Index())
        {
            string name = Spelling.Printable(given);
            int plain = data.Layout.Moment(observable, power: 0);
            int square = data.Layout.Square(observable);
            double spread = SpreadOf(plain);
            var ofMean = new Change($"⟨{name}⟩", ChangeOf(plain).Reading, spread, RoundingOf(plain))
            {
                TimeIndex = timeIndex,
                Observable = observable,
            };
            yield return ofMean;

            double middle = (setup.Mean(timeIndex: 0, plain) + setup.Mean(timeIndex, plain)) / 2;
            yield return ofMean with
            {
                Name = $"the variance of {name}",
                Size = (ChangeOf(square) - 2 * middle * ChangeOf(plain)).Reading,
                Scale = 2 * spread * spread,
                Rounding = RoundingOf(square),
            };
        }
    }

    /// <summary>χ₁ is a covariance of S′ and O. It is likely off by their spreads times the relative drift.</summary>
    private static Finding Describe(RecordedData data, SetupAverages setup, Change change)
    {
        double SpreadOf(int channel, int power) => setup.Spread(change.TimeIndex, data.Layout.Moment(channel, power));

        double ofFlux = SpreadOf(data.Layout.ConstantChannel, power: 1);
        double error = change.InSpreads * ofFlux * SpreadOf(change.Observable, power: 0);
        string name = Spelling.Printable(data.Plan.Observables[change.Observable]);
        return new Finding(
            Invariant($"The data drift at ε = 0: {change.Name} changes by {change.Size} ")
            + Invariant($"up to t = {data.Plan.Times[change.TimeIndex]:g4}. They are not in equilibrium, so χ₁ of ")
            + Invariant($"{name} may be off by about {error:g2}, and every other response is in doubt too."),
            Remedy: "Equilibrate for longer before the start, or remove the drift of the instrument.");
    }

    /// <summary>How much something changes from the start to one time.</summary>
    /// <param name="Name">What changes.</param>
    /// <param name="Size">By how much.</param>
    /// <param name="Scale">The change that would move the distribution, or widen it, by its own spread.</param>
    /// <param name="Rounding">The change that rounding may feign.</param>
    private sealed record Change(string Name, Reading Size, double Scale, double Rounding)
    {
        public int TimeIndex { get; init; }

        /// <summary>The one to name. A change of V concerns them all, and the first stands for them.</summary>
        public int Observable { get; init; }

        public double InSpreads => Math.Abs(Size.Value) / Math.Max(Scale, Rounding);
    }
}
