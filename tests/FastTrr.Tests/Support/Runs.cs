using FastTrr.Exact;
using FastTrr.Results;
using FastTrr.Running;

namespace FastTrr.Tests.Support;

/// <summary>Runs in pieces, for the tests of resuming and merging.</summary>
internal static class Runs
{
    /// <summary>A quick study with every estimator, and an N that no block size divides.</summary>
    public static Study Small { get; } =
        Studies.Sine.Where(run => run with { Samples = 100_003, Estimators = Studies.AllEstimators });

    public static (string Name, RunState State) Shard(this Study study, int shard, int of)
    {
        var runner = new Runner(study, new RunOptions());
        return ($"shard {shard}", runner.Continue(runner.Start(shard, of), default));
    }

    /// <summary>The state after every batch of a whole run.</summary>
    public static List<RunState> Checkpoints(this Study study)
    {
        List<RunState> saved = [];
        void Save(RunState state) => saved.Add(state with { Totals = state.Totals.Copy() });

        var runner = new Runner(study, new RunOptions()) { Checkpoints = (TimeSpan.Zero, Save) };
        runner.Continue(runner.Start(), default);
        return saved;
    }

    /// <summary>The curves of a state, without exact values.</summary>
    public static Result Report(this RunState state) => Simulation.Report(state, state.Study.Plan, new ExactValues());
}
