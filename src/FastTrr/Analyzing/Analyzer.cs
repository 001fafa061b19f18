using FastTrr.Diagnostics;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Recorded;
using FastTrr.Results;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Analyzing;

/// <summary>Takes recorded rows through the same estimators and accumulators as a simulation.</summary>
internal sealed class Analyzer
{
    private readonly IReadOnlyList<string> observables;
    private readonly Protocol? protocol;
    private readonly AnalysisSettings settings;
    private readonly Func<Place, string> describe;

    /// <summary>A null protocol means that the rows carry h.</summary>
    public Analyzer(IReadOnlyList<string> observables, Protocol? protocol, AnalysisSettings settings, Func<Place, string> describe)
    {
        (this.observables, this.protocol, this.settings, this.describe) = (observables, protocol, settings, describe);
        settings.Check();
        Require.ObservableNames(observables);
        if (settings.Window is not null && protocol is null)
        {
            throw InputException.At(Protocol.Key, $"with data.window, h must be a formula in t or a table, not a recorded column");
        }
    }

    /// <param name="feed">Gives every row to a sink, and returns false as soon as the sink does.</param>
    /// <param name="description">The experiment as TOML.</param>
    /// <param name="remarks">What the reader noticed, once it has fed the rows.</param>
    public Result Analyze(Func<IRowSink, bool> feed, string? description = null, IEnumerable<string>? remarks = null)
    {
        var (sums, sink) = Sum(feed, mayForget: true) ?? Sum(feed, mayForget: false)!.Value;
        List<string> warnings = [.. remarks ?? []];
        double[] times = sink.Finish(warnings);
        SetupAverages[] setups = [.. sums.Setups.OrderBy(setup => setup.Epsilon).Select(setup => new SetupAverages(sums, setup, observables.Count, times.Length))];
        var plan = Plan(sums, setups, times);
        var totals = Accumulate(sums, setups, plan);
        var builder = new ResultBuilder(plan, totals, new ExactValues()) { SamplesOfSetup = setup => setups[setup].Trajectories };
        var diagnosis = new Diagnosis(plan, totals, new ExactValues())
        {
            Remedy = settings.Accuracy == 2 ? "Set accuracy to 4, or record at a smaller ε." : "Record at a smaller ε.",
        };
        var (checks, responses) = (new DataChecks(sums, setups, observables, times), builder.Responses());
        string?[] findings = settings.Window is null ? [checks.Fluctuations(), checks.Starts(), checks.Agreement(responses), TooFew(setups)] : [checks.Memory()];
        var advice = SetupAdvice.For(plan, settings).ToLookup(line => line.IsShortfall, line => line.Text);
        return new Result(times, responses, builder.Moments())
        {
            Description = description,
            Warnings = [.. warnings, .. findings.OfType<string>(), .. advice[true], .. diagnosis.Warnings(responses)],
            Advice = [.. advice[false]],
        };
    }

    private static string? TooFew(SetupAverages[] setups) => setups.MinBy(setup => setup.Trajectories) is { Trajectories: < 30 } smallest
        ? Invariant($"The setup ε = {smallest.Epsilon:g6} has only {Spelling.Count(smallest.Trajectories, "trajectory", "trajectories")}, too few for reliable error bars. For one long equilibrium trace, set data.window.")
        : null;

    private (RecordedSums, IRowSink)? Sum(Func<IRowSink, bool> feed, bool mayForget)
    {
        var sums = new RecordedSums(observables.Count, settings.HighestOrder + 1);
        IRowSink sink = settings.Window is { } window && protocol is not null
            ? new WindowSink(sums, protocol, settings, window, describe)
            : new TrajectorySink(sums, protocol, settings, describe, mayForget);
        return feed(sink) ? (sums, sink) : null;
    }

    private EstimationPlan Plan(RecordedSums sums, SetupAverages[] setups, double[] times)
    {
        // O² is not summed. The spread of the blocks' means gives the spread of O well enough to spot a large offset.
        var largest = setups.MaxBy(setup => setup.Trajectories)!;
        double Spread(int quantity) => Math.Sqrt(largest.Trajectories * largest.Filled.Sum(block => Math.Pow(largest.Influence(block, 0, quantity), 2)));
        var plan = new EstimationPlan(
            [.. observables.Select((name, i) => new ObservableSummary(name, largest.Mean(0, sums.Moment(i, 0)), largest.Filled.Length > 1 ? Spread(sums.Moment(i, 0)) : double.PositiveInfinity))],
            times,
            [.. setups.Select(setup => setup.Epsilon)],
            settings.Estimators,
            settings.Order ?? Math.Min(setups.Length, settings.HighestOrder),
            settings.Accuracy);
        return plan.Recipes.Count > 0 ? plan : throw InputException.At("run.estimators", $"conventional needs two setups or more; use trr");
    }

    /// <summary>Each block enters as the means plus its influence, scaled so that the accumulator's standard error is the right one.</summary>
    private Welford Accumulate(RecordedSums sums, SetupAverages[] setups, EstimationPlan plan)
    {
        int[] blocks = [.. setups.SelectMany(setup => setup.Filled).Distinct().Order()];
        var (totals, averages, values) = (new Welford(plan.Length), new BlockAverages(plan), new double[plan.Length]);
        double scale = Math.Sqrt(blocks.Length * (blocks.Length - 1.0));
        foreach (int block in blocks)
        {
            for (int curve = 0; curve < setups.Length * plan.Channels * plan.Powers; curve++)
            {
                var (index, channel, power) = (curve / plan.Powers / plan.Channels, curve / plan.Powers % plan.Channels, curve % plan.Powers);
                var moment = averages.Moment(channel, index, power);
                moment.Clear();
                setups[index].AddTo(moment, 1, sums.Moment(channel, power), block, scale);
                setups[index].AddTo(moment, channel < observables.Count ? -plan.Offsets[channel] : 0, sums.Moment(observables.Count, power), block, scale);
            }

            plan.Evaluate(averages, values);
            foreach (var curve in plan.Curves.Where(curve => plan.Recipes[curve.Recipe].Estimator == Estimator.Trr))
            {
                // The means are in every block's values, so only its own sums tell whether it saw anything.
                bool sawFlux = plan.Recipes[curve.Recipe].Setups.Any(setup => setups[setup].HasAny(block, sums.Moment(curve.Observable, 1)));
                values[plan.Activity(curve)] *= sawFlux ? 1 : 0;
            }

            totals.Add(values, 1);
        }

        if (!totals.IsFinite)
        {
            throw InputException.At(StudyKeys.Potential, $"the moments of S′ overflow; check β and the units of V");
        }

        // A setup that lies in one block shows no spread, so whatever uses it has no standard error.
        foreach (var range in Enumerable.Range(0, setups.Length).Where(setup => setups[setup].Filled.Length < 2).SelectMany(plan.CurvesUsing))
        {
            totals.Squares.AsSpan(range).Fill(double.NaN);
        }

        return totals;
    }
}
