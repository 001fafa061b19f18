using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>Reads the jumps off the lanes after each round, so that the kernels pay nothing for them.</summary>
/// <param name="listener">Is told of them.</param>
/// <param name="setup">The setup to follow, among those that share their random numbers.</param>
internal sealed unsafe class PathTracer<V>(IPathListener listener, int setup)
    where V : unmanaged, ISimd<V>
{
    private const int FirstQueued = 2 * Lanes.Count;

    /// <summary>The second kernel runs once each lane could take a sample, so at most twice that many wait.</summary>
    private const uint QueueLength = IPathListener.Places - FirstQueued;

    private readonly LaneList<V> lanes = new();
    private readonly Pinned<Ring> queue = new();

    public int Setup => setup;

    public SampleDrawn? OnDrawn => listener.OnDrawn;

    public void Begin() => queue.Value = default;

    /// <summary>In a block's last round every lane restarts with a blank, which ends its path.</summary>
    [MethodImpl(HotLoop)]
    public void AfterRoundTogether(LaneView view)
    {
        ReadOnlySpan<int> restarted = lanes.Where(view.Shared->Restart, view.Active);
        listener.End(restarted, view);
        foreach (int lane in restarted)
        {
            if (view.HasSample(lane))
            {
                listener.Start(view.FirstPlace + lane);
            }
        }

        listener.Jump(lanes.Unless(view.Own->Stays, view.Active), view);
        foreach (int lane in lanes.Where(view.Shared->Parting, view.Active))
        {
            listener.Move(view.FirstPlace + lane, NextQueued(ref queue.Value.Added));
        }
    }

    [MethodImpl(HotLoop)]
    public void AfterRoundApart(LaneView view)
    {
        ReadOnlySpan<int> restarted = lanes.Where(view.Shared->Restart, view.Active);
        listener.End(restarted, view);
        foreach (int lane in restarted)
        {
            if (view.HasSample(lane))
            {
                listener.Move(NextQueued(ref queue.Value.Taken), view.FirstPlace + lane);
            }
        }

        listener.Jump(lanes.Unless(view.Own->Stays, view.Active), view);
    }

    [MethodImpl(Inline)]
    private static int NextQueued(ref uint count)
    {
        count++;
        return FirstQueued + (int)(count % QueueLength);
    }

    /// <summary>How many paths have joined the queue, and how many have left it.</summary>
    private struct Ring
    {
        public uint Added;
        public uint Taken;
    }
}
