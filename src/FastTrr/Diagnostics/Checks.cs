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

    /// <summary>What a simulation's study, its progress and its kind of system have to say.</summary>
    public static IEnumerable<Finding> OfRun(RunState state) =>
    [
        .. state.Study.Check(),
        .. new TargetMissed().Check(state),
        .. new CentringWouldPay().Check(state.Study),
        .. state.Study.System.CheckRun(state.Study, state.Totals),
    ];

    /// <summary>The tests that correct data must pass, and that an experimenter's usual mistakes fail.</summary>
    public static IEnumerable<Finding> OfRecordings(RecordedData data)
    {
        var checks = data.Settings.Window is null ? OfTrajectories : OfWindows;
        return [.. checks.SelectMany(check => check.Check(data)), .. new MissingSetups().Check(data)];
    }

    /// <summary>The estimates that their error bars do not describe, whether simulated or recorded.</summary>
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
        return [.. ofEach, .. new FewEvents().Check(estimates)];
    }
}
