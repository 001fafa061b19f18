using FastTrr.Diagnostics.Estimates;
using FastTrr.Diagnostics.Recordings;
using FastTrr.Diagnostics.Runs;
using FastTrr.Input;
using FastTrr.Results;

namespace FastTrr.Diagnostics;

/// <summary>Which checks apply to what, in the order in which their findings are reported.</summary>
internal static class Checks
{
    private static readonly ICheck<Estimate>[] OfEachEstimate =
    [
        new FiniteEpsilonBias(),
        new TimeStepBias(),
        new Outlier(),
    ];

    private static readonly ICheck<RecordedData>[] OfAnyRows =
    [
        new Drift(),
        new DetectorNoise(),
        new CoarseRows(),
    ];

    private static readonly ICheck<RecordedData>[] OfTrajectories =
    [
        new FluctuationTheorem(),
        new CommonStart(),
        new EstimatorAgreement(),
        new FewTrajectories(),
    ];

    private static readonly ICheck<RecordedData>[] OfWindows =
    [
        new TraceMemory(),
    ];

    private static readonly ICheck<RecordedData>[] OfSetups =
    [
        new SetupsUsed(),
        new MissingSetups(),
        new RecordedBias(),
    ];

    /// <summary>What a simulation's study, its progress and its kind of system have to say.</summary>
    public static IEnumerable<Finding> OfRun(RunState state) =>
    [
        .. state.Study.Check(),
        .. new TargetMissed().Check(state),
        .. new CentringWouldPay().Check(state.Study),
        .. state.Study.System.CheckRun(state.Study, state.Totals),
    ];

    /// <summary>
    /// The tests that correct data must pass and an experimenter's usual mistakes fail, and those of the estimates.
    /// </summary>
    public static IEnumerable<Finding> OfRecordings(RecordedData data)
    {
        var ofTheirKind = data.Settings.Window is null ? OfTrajectories : OfWindows;
        ICheck<RecordedData>[] checks = [.. OfAnyRows, .. ofTheirKind, .. OfSetups];

        // A spectrum reports no single times, and counts the events of its harmonics itself.
        bool reportsTimes = data.Plan.Projections.Count == 0;
        var fewEvents = reportsTimes ? new FewEvents(expectsHeavyTails: true).Check(data.Estimates) : [];
        var ofErrorBars = new FewBlocks().Check(data.Estimates).Concat(fewEvents).Take(1);
        return [.. checks.SelectMany(check => check.Check(data)), .. ofErrorBars];
    }

    /// <summary>A simulation's estimates that their error bars do not describe.</summary>
    public static IEnumerable<Finding> OfEstimates(EstimateSet estimates)
    {
        // The other checks measure in standard errors, so they need good ones.
        Finding[] fewBlocks = [.. new FewBlocks().Check(estimates)];
        if (fewBlocks.Length > 0)
        {
            return fewBlocks;
        }

        var ofEach =
            from estimate in estimates.Each
            where !estimate.Response.IsStarved
            from check in OfEachEstimate
            from finding in check.Check(estimate)
            select finding;
        return [.. ofEach, .. new FewEvents(expectsHeavyTails: false).Check(estimates)];
    }
}
