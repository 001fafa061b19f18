using FastTrr.Input;
using FastTrr.Recorded;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Tests that ⟨Y⟩ = 1 for Y = exp(−εS′), in each driven setup and over all of them.
/// Pooling the setups adds their signals, and cancels noise that they share.
/// </summary>
/// <remarks>
/// Under a strong drive, rare paths carry both that mean and its error, and correct data fall short of 1. A shortfall
/// is therefore measured against the error that those paths would give. An excess is looked for with Y cut off,
/// which can only lower the mean, and keeps one huge Y from hiding all the others in its error.
/// </remarks>
internal sealed class FluctuationTheorem : ICheck<RecordedData>
{
    private const string Subject = "β, and the unit and sign of V";

    /// <summary>A mean this close to 1 passes even if it has no spread, since its sum is rounded.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The midpoint rule for S′ may move the mean by this share of the dissipation.</summary>
    private const double RoomForRows = 0.05;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        SetupAverages[] driven = [.. evidence.Setups.Where(setup => setup.Epsilon != 0)];
        if (driven.Length == 0)
        {
            return [RecordedData.NotTested(Subject, why: "no setup is driven")];
        }

        List<SetupAverages[]> groups = [.. driven.Select(setup => new[] { setup })];
        if (driven.Length > 1)
        {
            groups.Add(driven);
        }

        Trial[] trials = [.. groups.SelectMany(group => TrialsOf(evidence, group, groups.Count))];
        var violations = trials.Reverse().SelectMany(Violation);
        return violations.Concat(LackOfPower(trials)).Take(1);
    }

    private static IEnumerable<Trial> TrialsOf(RecordedData data, SetupAverages[] group, int groups)
    {
        var layout = data.Layout;
        double threshold = FalseAlarms.Threshold(group, comparisons: groups * data.TimeIndices.Length);
        double kick = Math.Min(1, group.Max(setup => Kick(data, setup)));
        foreach (int timeIndex in data.TimeIndices)
        {
            Reading Pooled(int quantity) => SetupAverages.Pool(group, timeIndex, quantity).Reading;

            yield return new Trial(
                group,
                data.Plan.Times[timeIndex],
                Excess: Pooled(layout.Reweighted(layout.ConstantChannel)),
                CappedExcess: Pooled(layout.CappedWeight),
                Dissipation: Pooled(layout.Dissipation).Value,
                kick,
                threshold);
        }
    }

    /// <summary>How much εS′ changes in a typical step in which V moves at all.</summary>
    private static double Kick(RecordedData data, SetupAverages setup)
    {
        double Sum(int quantity) => setup.Mean(timeIndex: 0, quantity);

        double moves = Sum(data.Layout.Pairs(lag: 1)) - Sum(data.Layout.StillPairs(lag: 1));
        double change = moves > 0 ? Math.Sqrt(Sum(data.Layout.SquaredChange(lag: 1)) / moves) : 0;
        return Math.Abs(setup.Epsilon) * data.Settings.Beta * data.Grid.Peak * change;
    }

    private static IEnumerable<Finding> Violation(Trial trial)
    {
        double room = Rounding + RoomForRows * Math.Min(1, trial.Dissipation);
        bool isTooHigh = trial.CappedExcess.Value > Math.Max(room, trial.ResolutionOfExcess);
        bool isTooLow = -trial.Excess.Value > Math.Max(room, trial.ResolutionOfShortfall);
        if (!isTooHigh && !isTooLow)
        {
            yield break;
        }

        var excess = isTooHigh ? trial.CappedExcess : trial.Excess;
        string mean = Invariant($"{(isTooHigh ? "at least " : "")}{1 + excess.Value:g5} ± {excess.Error:g2}");
        string where = trial.Group is [var one] ? Invariant($"for ε = {one.Epsilon:g6}") : "over the driven setups";
        yield return new Finding(
            Invariant($"⟨exp(−εS′)⟩ is {mean} {where} at t = {trial.Time:g4}, but must be 1."),
            Remedy: "Check β, the units and the sign of V (the energy is U − εhV), the values of ε, "
            + "and that the system starts in equilibrium.");
    }

    /// <summary>A flipped V would move the mean by about the dissipation, and no shortfall exceeds 1.</summary>
    private static IEnumerable<Finding> LackOfPower(Trial[] trials)
    {
        Trial[] telling = [.. trials.Where(trial => trial.ResolutionOfShortfall < Math.Min(1, trial.Dissipation))];
        if (telling.Length == 0)
        {
            yield return RecordedData.NotTested(
                Subject, why: "⟨exp(−εS′)⟩ = 1 has no power with so few trajectories at these values of ε");
            yield break;
        }

        double latest = telling.Max(trial => trial.Time);
        if (trials.Any(trial => trial.Time > latest && trial.Dissipation > 1))
        {
            yield return RecordedData.NotTested(
                Invariant($"⟨exp(−εS′)⟩ = 1 after t = {latest:g4}"),
                why: "it has no power where it rests on paths that are too rare for these data");
        }
    }

    /// <summary>The means of some setups at one time.</summary>
    /// <param name="Group">The setups.</param>
    /// <param name="Time">The time.</param>
    /// <param name="Excess">⟨Y⟩ − 1.</param>
    /// <param name="CappedExcess">The same with Y cut off.</param>
    /// <param name="Dissipation">What the variance of Y should be.</param>
    /// <param name="Kick">What one jump adds to εS′, up to 1.</param>
    /// <param name="Threshold">The standard errors that raise an alarm.</param>
    private sealed record Trial(
        SetupAverages[] Group,
        double Time,
        Reading Excess,
        Reading CappedExcess,
        double Dissipation,
        double Kick,
        double Threshold)
    {
        /// <summary>The least shortfall that noise does not explain, rare paths included.</summary>
        public double ResolutionOfShortfall => Resolution(Excess.Error, Dissipation);

        /// <summary>
        /// The same for an excess. Setups that share their noise show one until enough of their samples have parted,
        /// each by a kick, to cancel the dissipation.
        /// </summary>
        public double ResolutionOfExcess => Resolution(CappedExcess.Error, Kick * Math.Min(1, Dissipation));

        private double Resolution(double observedError, double expectedVariance) =>
            Threshold * Math.Max(observedError, Math.Sqrt(expectedVariance / Group.Sum(setup => setup.Trajectories)));
    }
}
