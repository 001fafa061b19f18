using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>Reads the jumps off the kernel's lanes after each round, so that the kernel itself pays nothing for them.</summary>
internal sealed unsafe class PathTracer(JumpTables tables, IKernel kernel, (int Setup, IPathListener Listener)[] listeners)
{
    /// <summary>A power of two that holds all the samples that can wait in the kernel's pool.</summary>
    private const int QueueLength = 2 * Pooled.Batch;

    private readonly Pinned<(long Sample, int State)> waiting = new(QueueLength);
    private readonly Pinned<bool> busy = new(IPathListener.LaneCount);
    private readonly Pinned<(long Drawn, long Queued, long Started)> counts = new();

    /// <summary>Starts a block, and returns what the kernel is to tell of its samples.</summary>
    public SampleDrawn Begin()
    {
        counts.Value.Started = counts.Value.Queued;
        busy.Span.Clear();
        return OnDrawn;
    }

    /// <summary>In a block's last round every lane restarts with a blank, which ends its path.</summary>
    [MethodImpl(HotLoop)]
    public void AfterRound()
    {
        Lanes* lanes = kernel.Shared;
        SetupLanes* setups = kernel.Setups;
        uint stride = (uint)kernel.AddressStride;
        for (int lane = 0, active = kernel.ActiveLanes; lane < active; lane++)
        {
            if (lanes->StartRate[lane] > 0)
            {
                End(lane);
                if (counts.Value.Started < counts.Value.Queued)
                {
                    var (sample, state) = waiting.Pointer[counts.Value.Started++ % QueueLength];
                    Start(lane, sample, state);
                }
            }

            foreach (var (setup, listener) in listeners)
            {
                if (setups[setup].Stays[lane] == 0)
                {
                    listener.Jump(lane, tables.Edges[setups[setup].Slot[lane] / stride], lanes->Tick[lane], lanes->Fraction[lane], (int)lanes->Row[lane]);
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void OnDrawn(int state, bool hasEvent)
    {
        if (hasEvent)
        {
            waiting.Pointer[counts.Value.Queued++ % QueueLength] = (counts.Value.Drawn++, state);
            return;
        }

        Start(Lanes.Count, counts.Value.Drawn++, state);
        End(Lanes.Count);
    }

    [MethodImpl(Inline)]
    private void Start(int lane, long sample, int state)
    {
        busy.Pointer[lane] = true;
        foreach (var (_, listener) in listeners)
        {
            listener.Start(lane, sample, state);
        }
    }

    [MethodImpl(Inline)]
    private void End(int lane)
    {
        for (int i = 0; busy.Pointer[lane] && i < listeners.Length; i++)
        {
            listeners[i].Listener.End(lane);
        }

        busy.Pointer[lane] = false;
    }
}
