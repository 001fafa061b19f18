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
internal sealed class Analyzer
{
    /// <summary>A value of ε may be given as the summary prints it, with six digits.</summary>
    private const double PrintedRounding = 1e-5;

    private readonly IReadOnlyList<string> observables;
    private readonly Protocol? protocol;
    private readonly AnalysisSettings settings;
    private readonly Func<Place, string> describe;

    /// <param name="observables">The observables' names.</param>
    /// <param name="protocol">h, or null if the rows carry it.</param>
    /// <param name="settings">What to estimate.</param>
    /// <param name="describe">Names a row's place, for messages.</param>
    public Analyzer(
        IReadOnlyList<string> observables, Protocol? protocol, AnalysisSettings settings, Func<Place, string> describe)
    {
        settings.Check();
        Require.ObservableNames(observables);
        if (settings.Window is not null && protocol is null)
        {
            throw InputException.At(
                Protocol.Key, $"with data.window, h must be a formula in t or a table, not a recorded column");
        }

        this.observables = observables;
        this.protocol = protocol;
        this.settings = settings;
        this.describe = describe;
    }

    private string BiasRemedy =>
        settings.Accuracy == 2 ? "Set accuracy to 4, or record at a smaller ε." : "Record at a smaller ε.";

    /// <param name="feed">Gives every row to a sink, and returns false as soon as the sink does.</param>
    /// <param name="description">The experiment as TOML.</param>
    /// <param name="remarks">What the reader noticed, once it has fed the rows.</param>
    public Result Analyze(Func<IRowSink, bool> feed, string? description = null, IEnumerable<string>? remarks = null)
    {
        var (sums, sink) = SumRows(feed);
        List<string> readerWarnings = [.. remarks ?? []];
        double[] times = sink.Finish(readerWarnings);
        SetupAverages[] setups = Wanted(sums.Setups)
            .OrderBy(setup => setup.Epsilon)
            .Select(setup => new SetupAverages(sums, setup, observables.Count, times.Length))
            .ToArray();

        var plan = Plan(sums, setups, times);
        var totals = new RecordedBlocks(sums, setups, plan).Accumulate();
        var unsolved = new ExactValues();
        double onset = protocol?.Resolve(times[^1]).Onset ?? 0;
        var census = new EventCensus(plan, totals, onset) { SamplesOfSetup = i => setups[i].Trajectories };
        var builder = new ResultBuilder(plan, totals, unsolved, census);
        var responses = builder.Responses();
        Finding[] findings =
        [
            .. Checks.OfRecordings(new RecordedData(sums, setups, plan, settings, responses)),
            .. Checks.OfEstimates(new EstimateSet(plan, totals, responses, unsolved, BiasRemedy)
            {
                ExpectsHeavyTails = true,
            }),
        ];
        return new Result(times, responses, builder.Moments())
        {
            Description = description,
            Warnings = [.. readerWarnings, .. Finding.Warnings(findings)],
            Advice = Finding.Advice(findings),
        };
    }

    /// <summary>Reads the rows in flat memory if their order allows it, and otherwise a second time.</summary>
    private (RecordedSums Sums, IRowSink Sink) SumRows(Func<IRowSink, bool> feed)
    {
        var forgetful = CreateSink(mayForget: true);
        if (feed(forgetful.Sink))
        {
            return forgetful;
        }

        var remembering = CreateSink(mayForget: false);
        feed(remembering.Sink);
        return remembering;
    }

    private (RecordedSums Sums, IRowSink Sink) CreateSink(bool mayForget)
    {
        var sums = new RecordedSums(observables.Count, powers: settings.HighestOrder + 1);
        if (settings.Window is { } window && protocol is not null)
        {
            return (sums, new WindowSink(sums, protocol, settings, window, describe));
        }

        return (sums, new TrajectorySink(sums, protocol, settings, describe, mayForget));
    }

    private EstimationPlan Plan(RecordedSums sums, SetupAverages[] setups, double[] times)
    {
        var summaries = observables.Select((name, i) => Summarise(name, setups, sums.Moment(i, power: 0)));
        var plan = new EstimationPlan(
            [.. summaries],
            times,
            epsilons: [.. setups.Select(setup => setup.Epsilon)],
            settings.Estimators,
            order: settings.Order ?? Math.Min(setups.Length, settings.HighestOrder),
            settings.Accuracy,
            settings.Centre);
        if (plan.Recipes.Count == 0)
        {
            throw InputException.At("run.estimators", $"conventional needs two setups or more; use trr");
        }

        return plan;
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

    /// <summary>All setups start in equilibrium. O² is not summed, but the blocks' means give the spread.</summary>
    private static ObservableSummary Summarise(string name, SetupAverages[] setups, int quantity)
    {
        double total = setups.Sum(setup => setup.Trajectories * setup.Mean(timeIndex: 0, quantity));
        var largest = setups.MaxBy(setup => setup.Trajectories)!;
        double varianceOfMean = largest.Filled.Sum(block => Math.Pow(largest.Influence(block, 0, quantity), 2));
        double spread = Math.Sqrt(largest.Trajectories * varianceOfMean);
        return new ObservableSummary(name, total / setups.Sum(setup => setup.Trajectories), spread);
    }
}
