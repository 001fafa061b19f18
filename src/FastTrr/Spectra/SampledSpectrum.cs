using FastTrr.Diagnostics.Runs;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Running;

namespace FastTrr.Spectra;

/// <summary>Runs a study at one frequency after another.</summary>
internal sealed class SampledSpectrum
{
    private readonly SpectrumStudy study;
    private readonly RunOptions options;
    private readonly CancellationToken cancellation;
    private readonly Schedule[] schedules;
    private readonly SolvedSpectrum solved;
    private readonly List<Harmonic> harmonics = [];
    private readonly List<string> warnings = [];

    private ExactHarmonics[]? solutions;
    private string? whyNotExact;

    /// <summary>Once the solver has failed over the time of one run, it is not tried for the others.</summary>
    private bool solvesOverTime = true;

    /// <summary>Chooses the settling time if need be, and checks every frequency before any is run.</summary>
    public SampledSpectrum(
        SpectrumStudy study, double? settlingTime, RunOptions options, CancellationToken cancellation)
    {
        this.study = study;
        this.options = options;
        this.cancellation = cancellation;
        SettlingTime = Settling.Checked(settlingTime) ?? Settling.TimeFor(study, options, cancellation);
        schedules = [.. study.Omegas.Select(omega => new Schedule(omega, SettlingTime, study.Settings))];
        solved = new SolvedSpectrum(study, cancellation);
    }

    public double SettlingTime { get; }

    /// <summary>Is told the index of the frequency in work, and the share of all the work that is done.</summary>
    public Action<int, double>? ReportProgress { get; set; }

    /// <summary>Is given what there is so far, after every frequency but the last.</summary>
    public Action<Spectrum>? Save { get; set; }

    /// <summary>Of all the work, in the frequencies that are finished.</summary>
    public double ShareDone => 1 - Missing.Sum(index => WorkOf(schedules[index])) / schedules.Sum(WorkOf);

    /// <summary>The indices of the frequencies that are still to be run.</summary>
    private int[] Missing
    {
        get
        {
            HashSet<double> finished = [.. harmonics.Select(harmonic => harmonic.Omega)];
            return [.. Enumerable.Range(0, schedules.Length).Where(index => !finished.Contains(study.Omegas[index]))];
        }
    }

    /// <summary>Takes over the finished frequencies of an earlier run of the same study.</summary>
    public void Resume(Spectrum earlier)
    {
        harmonics.AddRange(earlier.Harmonics);
        warnings.AddRange(earlier.Warnings);
    }

    /// <summary>What there is to say before the work, judging by the costliest frequency.</summary>
    public IEnumerable<Finding> CheckDuration()
    {
        var costliest = schedules.MaxBy(WorkOf)!;
        double runs = Missing.Sum(index => WorkOf(schedules[index])) / WorkOf(costliest);
        var findings = new FrequencyRun(study, costliest, options).Runner.CheckDuration(runs * study.Settings.Samples);
        return findings.Select(finding => finding with { Remedy = "Take fewer samples or frequencies." });
    }

    /// <summary>If it is cancelled, the frequencies that were finished.</summary>
    public Spectrum Run()
    {
        warnings.AddRange(Finding.Warnings(study.Study.Check()));
        int[] missing = Missing;
        foreach (int index in missing)
        {
            if (!TryRun(index))
            {
                break;
            }

            if (index != missing[^1])
            {
                Save?.Invoke(SoFar(exactCurves: []));
            }
        }

        if (harmonics.Count == 0)
        {
            throw new OperationCanceledException(cancellation);
        }

        return SoFar(harmonics.Any(harmonic => harmonic.Exact is not null) ? solved.Curves() : []);
    }

    /// <summary>Roughly, in the work of one look at a path: what happens on it, and the looks.</summary>
    private double WorkOf(Schedule schedule)
    {
        const double LooksPerQuickestTime = 10;
        return LooksPerQuickestTime * schedule.End / study.Study.System.QuickestTime + schedule.Intervals;
    }

    private bool TryRun(int index)
    {
        var run = new FrequencyRun(study, schedules[index], options with { Progress = ProgressOf(index) });
        var state = run.Runner.Continue(run.Runner.Start(), cancellation);
        if (!state.Parts[0].IsFinished)
        {
            return false;
        }

        var solution = SolutionAt(index, state);
        var (found, findings) = run.Read(state, solution is null ? new ExactValues() : SolveOverTime(state), solution);
        harmonics.AddRange(found);
        warnings.AddRange(Finding.Warnings(findings));
        return true;
    }

    /// <summary>All are solved together, after the first run has shown what the whole will take.</summary>
    private ExactHarmonics? SolutionAt(int index, RunState state)
    {
        if (solutions is null && whyNotExact is null)
        {
            var budget = SolverBudget.After(state.Seconds) * schedules.Length;
            (solutions, whyNotExact) = solved.Within(budget, study.Omegas);
        }

        return solutions?[index];
    }

    private ExactValues SolveOverTime(RunState state)
    {
        if (!solvesOverTime)
        {
            return new ExactValues();
        }

        var run = state.Study;
        var exact = ExactValues.Within(SolverBudget.After(state.Seconds), run.PoseExactProblem, run.Plan, cancellation);
        solvesOverTime = exact.Responses is not null;
        return exact;
    }

    private ProgressRelay ProgressOf(int index)
    {
        double allWork = schedules.Sum(WorkOf);
        double shareDone = ShareDone;
        long samplesDone = harmonics.DistinctBy(harmonic => harmonic.Omega).Sum(harmonic => harmonic.Samples);
        return new ProgressRelay(samples =>
        {
            double ownWork = WorkOf(schedules[index]) * samples / study.Settings.Samples;
            ReportProgress?.Invoke(index, shareDone + ownWork / allWork);
            options.Progress?.Report(samplesDone + samples);
        });
    }

    private Spectrum SoFar(Harmonic[] exactCurves) => new(harmonics)
    {
        Study = study.Study,
        SettlingTime = SettlingTime,
        IsPartial = Missing.Length > 0,
        ExactCurves = exactCurves,
        WhyNotExact = whyNotExact,
        Warnings = [.. warnings.Distinct()],
        Advice = Finding.Advice(new CentringWouldPay().Check(study.Study)),
    };
}
