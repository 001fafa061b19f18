namespace FastTrr.Systems;

/// <summary>Follows the single paths of a run.</summary>
internal interface IPathTracer
{
    /// <summary>The names of a path's quantities: those of the kind, V, S′, and the observables.</summary>
    IReadOnlyList<string> Columns { get; }

    /// <summary>Hands each path of a block to a receiver. The blocks must be traced in order, from the first.</summary>
    void Trace(long block, long samples, Action<TracedPath> receive, CancellationToken cancellation);
}

/// <summary>Which paths are wanted, and in how much detail.</summary>
/// <param name="LargestBlock">The most samples that will be traced at a time.</param>
/// <param name="EveryJump">Whether to give each event in place of the output times. A kind may refuse.</param>
/// <param name="Coordinates">Whether to give the whole configuration too, where that is more than a state.</param>
internal sealed record PathRequest(long LargestBlock, bool EveryJump = false, bool Coordinates = false);

/// <summary>One trajectory in one setup.</summary>
/// <param name="Setup">The setup's index in the plan.</param>
/// <param name="Sample">The sample's number in the run.</param>
/// <param name="Times">The times of its rows.</param>
/// <param name="Values">For each of the tracer's columns, a double[] or string[] with an entry for each time.</param>
internal sealed record TracedPath(int Setup, long Sample, double[] Times, Array[] Values);
