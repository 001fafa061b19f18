namespace FastTrr.Systems.Jump.Paths;

/// <summary>Follows one setup's paths, jump by jump. The paths of different lanes interleave.</summary>
internal interface IPathListener
{
    /// <summary>Lanes are numbered below this. The one that the kernel lacks carries the samples without an event.</summary>
    const int LaneCount = Kernel.Lanes.Count + 1;

    /// <summary>A lane starts a sample. They are numbered as they are drawn, on through all blocks of one sampler.</summary>
    void Start(int lane, long sample, int state);

    /// <summary>The lane's path takes an edge. <paramref name="row"/> is the first output time that sees it.</summary>
    void Jump(int lane, int edge, int tick, float fraction, int row);

    void End(int lane);
}
