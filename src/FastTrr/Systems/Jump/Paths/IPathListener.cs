namespace FastTrr.Systems.Jump.Paths;

/// <summary>Follows one setup's paths, jump by jump. The paths of different lanes interleave.</summary>
internal interface IPathListener
{
    /// <summary>A lane that the kernel lacks, which carries the samples without an event.</summary>
    const int EventlessLane = Kernel.Lanes.Count;

    /// <summary>Lanes are numbered below this.</summary>
    const int LaneCount = EventlessLane + 1;

    /// <summary>A lane starts a sample. They are numbered as drawn, on through all blocks of one sampler.</summary>
    void Start(int lane, long sample, int state);

    /// <summary>The lane's path takes an edge. <paramref name="row"/> is the first output time that sees it.</summary>
    void Jump(int lane, int edge, int tick, float fraction, int row);

    /// <summary>The lane's path has reached the end of the run.</summary>
    void End(int lane);
}
