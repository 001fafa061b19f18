using System.Numerics;
using FastTrr.Diagnostics.Estimates;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Running;
using FastTrr.Simd;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>
/// The run at one frequency: it waits under h = cos ωt, and then reads the harmonics of whole periods.
/// </summary>
internal sealed class FrequencyRun
{
    private readonly double omega;
    private readonly double? targetError;
    private readonly HarmonicFilter[] filters;

    public FrequencyRun(SpectrumStudy spectrum, Schedule schedule, RunOptions options)
    {
        omega = schedule.Drive.Omega;
        targetError = spectrum.Settings.TargetError;

        // A seed of its own makes each frequency independent of the others, and of which others there are.
        var settings = spectrum.SettingsUntil(schedule.End, schedule.Intervals) with
        {
            Seed = SplitMix.Hash(spectrum.Settings.Seed, BitConverter.DoubleToUInt64Bits(omega)),
        };
        var fit = new PeriodicFit(settings.Times, schedule.Drive, settings.Order, schedule.Start, schedule.Periods);
        filters = fit.Filters(againstTransient: "Lengthen the settling time, with --settle.");
        try
        {
            var study = new Study(spectrum.Study.System, Protocol.FromFormula(Invariant($"cos({omega}*t)")), settings)
            {
                Projections = HarmonicFilter.ProjectionsOf(filters),
            };
            Runner = new Runner(study, options) { IsAccurateEnough = MeetsTarget };
        }
        catch (InputException fault) when (fault.Key is StudyKeys.End or StudyKeys.Intervals or Protocol.Key)
        {
            // The user has set none of these keys.
            throw InputException.Because($"ω = {omega} takes a run to t = {schedule.End:g3}, where {fault.Cause}");
        }
    }

    public Runner Runner { get; }

    private Study Study => Runner.Study;

    /// <summary>The harmonics of a finished run, and the reasons to doubt them.</summary>
    /// <param name="state">The run at its end.</param>
    /// <param name="overTime">As much as is known of the exact solution of this very run.</param>
    /// <param name="solution">The true harmonics, if they are known.</param>
    public (Harmonic[] Harmonics, Finding[] Findings) Read(
        RunState state, ExactValues overTime, ExactHarmonics? solution)
    {
        var set = EstimatesIn(state.Totals, overTime);
        HarmonicEstimate[] estimates =
            [.. HarmonicEstimate.Of(set, filters).Select(estimate => estimate with { Solution = solution })];
        Finding[] fewBlocks = [.. new FewBlocks().Check(set)];
        var ofStrongDrive = solution is null ? set.Each.SelectMany(new StrongDrive().Check).TakeLast(1) : [];
        Finding[] ofRun = [.. Study.System.CheckRun(Study, state.Totals), .. CheckTarget(state), .. ofStrongDrive];
        Finding[] findings =
        [
            .. ofRun.Select(finding => HarmonicChecks.At(omega, finding)),
            .. fewBlocks.Length > 0 ? fewBlocks : HarmonicChecks.Of(estimates),
        ];
        return ([.. estimates.Select(estimate => estimate.Harmonic)], findings);
    }

    private EstimateSet EstimatesIn(Welford totals, ExactValues exact)
    {
        var census = new EventCensus(Study.Plan, totals, Study.Drive.Onset);
        var builder = new ResultBuilder(Study.Plan, totals, exact, census) { Epsilon = Study.Settings.Epsilon };
        return new EstimateSet(Study.Plan, totals, builder.Responses(), exact, Simulation.BiasRemedy(Study.Settings));
    }

    /// <summary>The target is for the harmonics, whose errors are smaller than those of the curves.</summary>
    private bool MeetsTarget(Welford totals)
    {
        if (targetError is not { } target || totals.Blocks < TargetError.FewestBlocks)
        {
            return false;
        }

        bool IsBelowTarget(Complex error) => error.Real < target && error.Imaginary < target;

        return HarmonicEstimate.Of(EstimatesIn(totals, new ExactValues()), filters)
            .All(estimate => IsBelowTarget(estimate.Harmonic.StandardError) && !estimate.Harmonic.FewEvents);
    }

    private IEnumerable<Finding> CheckTarget(RunState state)
    {
        if (targetError is not null && !state.Parts[0].TargetMet)
        {
            yield return new Finding(
                Invariant($"The run reached its cap of {state.Totals.Samples:N0} samples before its target error."),
                Remedy: "Raise run.samples.");
        }
    }
}
