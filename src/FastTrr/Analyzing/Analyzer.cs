using FastTrr.Diagnostics;
using FastTrr.Diagnostics.Estimates;
using FastTrr.Diagnostics.Recordings;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Recorded;
using FastTrr.Results;

namespace FastTrr.Analyzing;

/// <summary>Takes recorded rows through the same estimators and accumulators as a simulation.</summary>
internal sealed class Analyzer(RecordedSource source)
{
    /// <summary>A value of ε may be given as the summary prints it, with six digits.</summary>
    private const double PrintedRounding = 1e-5;

    private readonly AnalysisSettings settings = source.Settings;

    /// <summary>
    /// For a spectrum: what to read off the responses, given the recorded times and the highest order.
    /// </summary>
    public Func<TimeGrid, double[], int, Projection[]>? ChooseProjections { get; init; }

    private string BiasRemedy => settings.Accuracy == 2
        ? "Record at a smaller ε, or at a further ±ε and set accuracy to 4."
        : "Record at a smaller ε.";

    public Result Analyze() => Estimate().Result;

    /// <summary>The same, with the accumulator that the result was read from.</summary>
    public (Result Result, EstimateSet Estimates) Estimate()
    {
        RecordedSource.Check(source.Observables, source.Protocol, settings);
        using var shelf = new Shelf(source.OpenScratch);
        var (sums, grid, sink) = SumRows(shelf);
        List<string> readerWarnings = [.. source.Remarks];
        double[] times = sink.Finish(readerWarnings);
        sums.Finish();
        ReleaseSums(shelf);
        SetupAverages[] setups = Wanted(sums.Setups)
            .OrderBy(setup => setup.Epsilon)
            .Select(setup => new SetupAverages(sums.Layout, setup, shelf))
            .ToArray();
        RecordedMoments[] moments = source.Observables
            .Select((name, index) => new RecordedMoments(sums.Layout, setups, index, name, settings.Centre))
            .ToArray();

        var plan = Plan(moments, grid, times);
        var totals = new RecordedBlocks(sums.Layout, setups, plan).Accumulate();
        var unsolved = new ExactValues();
        var census = new EventCensus(plan, totals, grid.Onset) { SamplesOfSetup = i => setups[i].Trajectories };
        var builder = new ResultBuilder(plan, totals, unsolved, census);
        var estimates = new EstimateSet(plan, totals, builder.Responses(), unsolved, BiasRemedy);
        Finding[] findings =
            [.. Checks.OfRecordings(new RecordedData(sums.Layout, moments, grid, settings, estimates))];
        var result = new Result(times, estimates.Responses, builder.Moments())
        {
            Description = source.Description,
            Warnings = [.. readerWarnings, .. Finding.Warnings(findings)],
            Advice = Finding.Advice(findings),
        };
        return (result, estimates);
    }

    /// <summary>
    /// Where the sums needed the shelf, they leave behind about as much memory as the result will take.
    /// Left to itself, the runtime would hold both.
    /// </summary>
    private static void ReleaseSums(Shelf shelf)
    {
        if (shelf.IsInUse)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>Reads the rows in flat memory if their order allows it, and otherwise a second time.</summary>
    private Intake SumRows(Shelf shelf)
    {
        var forgetful = CreateIntake(shelf, mayForget: true);
        if (source.Feed(forgetful.Sink))
        {
            return forgetful;
        }

        var remembering = CreateIntake(shelf, mayForget: false);
        source.Feed(remembering.Sink);
        return remembering;
    }

    private Intake CreateIntake(Shelf shelf, bool mayForget)
    {
        var layout = new SumLayout(source.Observables.Count, powers: settings.HighestOrder + 1);
        var sums = new RecordedSums(layout, shelf);
        var grid = new TimeGrid(source.Protocol, end: settings.Window ?? settings.End, settings.Intervals);
        IRowSink sink = settings.Window is null
            ? new TrajectorySink(sums, grid, source.Protocol, settings, source.Describe, mayForget)
            : new WindowSink(sums, grid, settings, source.Describe);
        return new Intake(sums, grid, sink);
    }

    private EstimationPlan Plan(RecordedMoments[] moments, TimeGrid grid, double[] times)
    {
        double[] epsilons = [.. moments[0].Setups.Select(setup => setup.Epsilon)];
        int order = settings.Order ?? Math.Min(epsilons.Length, settings.HighestOrder);
        Recipe[] nearest = [.. Recipe.UpTo(order, settings.Estimators, epsilons, settings.Accuracy)];
        if (nearest.Length == 0)
        {
            throw InputException.At("run.estimators", $"conventional needs two setups or more; use trr");
        }

        var choice = new SetupChoice(moments, settings, times.Length);
        var recipes = settings.Setups is null ? nearest.Select(choice.Improve) : nearest;
        ObservableSummary[] summaries = [.. moments.Select(ofObservable => ofObservable.Summary)];
        var projections = ChooseProjections?.Invoke(grid, times, nearest.Max(recipe => recipe.Order));
        return new EstimationPlan(summaries, times, epsilons, recipes, order, settings.Centre, gauges: 0, projections);
    }

    /// <summary>The setups that <c>run.setups</c> lists, or all.</summary>
    private IEnumerable<RecordedSums.Setup> Wanted(IReadOnlyList<RecordedSums.Setup> recorded) =>
        settings.Setups?.Select(epsilon => Find(epsilon, recorded)).Distinct() ?? recorded;

    private static RecordedSums.Setup Find(double epsilon, IReadOnlyList<RecordedSums.Setup> recorded)
    {
        var nearest = recorded.MinBy(setup => Math.Abs(setup.Epsilon - epsilon))!;
        if (Math.Abs(nearest.Epsilon - epsilon) > PrintedRounding * Math.Abs(epsilon))
        {
            string known = Spelling.Numbers(recorded.Select(setup => setup.Epsilon).Order());
            throw InputException.At("run.setups", $"nothing was recorded at ε = {epsilon}; the data have {known}");
        }

        return nearest;
    }

    /// <summary>A sink, and what it fills.</summary>
    private sealed record Intake(RecordedSums Sums, TimeGrid Grid, IRowSink Sink);
}
