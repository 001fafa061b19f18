using FastTrr.Systems.Jump.Kernel;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// Follows one setup's paths, jump by jump. Many are under way at once, and each is known by its place: a lane of
/// either kernel, or a place in the queue between them.
/// </summary>
internal interface IPathListener
{
    /// <summary>Places are numbered below this.</summary>
    const int Places = 4 * Lanes.Count;

    /// <summary>Is told of every sample before its path starts, if the listener cares.</summary>
    SampleDrawn? OnDrawn { get; }

    /// <summary>The next sample that has an event starts at an empty place.</summary>
    void Start(int place);

    /// <summary>The paths of some lanes have jumped in the last round.</summary>
    void Jump(ReadOnlySpan<int> lanes, LaneView view);

    /// <summary>A path goes to an empty place, and leaves its own empty.</summary>
    void Move(int from, int to);

    /// <summary>The paths of some lanes, if any, have reached the end. Their places are then empty.</summary>
    void End(ReadOnlySpan<int> lanes, LaneView view);
}
