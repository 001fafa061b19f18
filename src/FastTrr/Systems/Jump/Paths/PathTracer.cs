using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>A listener, and which of the kernel's setups it follows.</summary>
internal readonly record struct SetupListener(int Setup, IPathListener Listener);

/// <summary>Reads the jumps off the lanes after each round, so that the kernel itself pays nothing for them.</summary>
internal sealed unsafe class PathTracer(JumpTables tables, IKernel kernel, SetupListener[] listeners)
{
    /// <summary>A power of two that holds all the samples that can wait in the kernel's pool.</summary>
    private const int QueueLength = 2 * Pooled.Batch;

    /// <summary>A ring of the samples in the kernel's pool, in the order in which lanes will take them.</summary>
    private readonly Pinned<WaitingSample> queue = new(QueueLength);
    private readonly Pinned<bool> laneHasPath = new(IPathListener.LaneCount);
    private readonly Pinned<SampleCounts> counts = new();

    /// <summary>Starts a block, and returns what the kernel is to tell of its samples.</summary>
    public SampleDrawn Begin()
    {
        counts.Value.Started = counts.Value.Queued;
        laneHasPath.Span.Clear();
        return OnDrawn;
    }

    /// <summary>In a block's last round every lane restarts with a blank, which ends its path.</summary>
    [MethodImpl(HotLoop)]
    public void AfterRound()
    {
        int active = kernel.ActiveLanes;
        Lanes* lanes = kernel.Shared;
        SetupLanes* setups = kernel.Setups;
        uint stride = (uint)kernel.AddressStride;
        for (int lane = 0; lane < active; lane++)
        {
            // Only a lane that has just taken a new sample has a start rate.
            if (lanes->StartRate[lane] > 0)
            {
                End(lane);
                StartNextInQueue(lane);
            }

            foreach (var (setup, listener) in listeners)
            {
                if (setups[setup].Stays[lane] == 0)
                {
                    int edge = tables.Edges[setups[setup].Proposed[lane] / stride];
                    listener.Jump(lane, edge, lanes->Tick[lane], lanes->Fraction[lane], (int)lanes->Row[lane]);
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void OnDrawn(int state, bool hasEvent)
    {
        ref SampleCounts count = ref counts.Value;
        long sample = count.Drawn;
        count.Drawn++;
        if (hasEvent)
        {
            queue.Pointer[count.Queued % QueueLength] = new WaitingSample(sample, state);
            count.Queued++;
            return;
        }

        Start(IPathListener.EventlessLane, sample, state);
        End(IPathListener.EventlessLane);
    }

    /// <summary>If the queue is empty, the lane has taken a blank, and nothing starts.</summary>
    [MethodImpl(Inline)]
    private void StartNextInQueue(int lane)
    {
        ref SampleCounts count = ref counts.Value;
        if (count.Started < count.Queued)
        {
            WaitingSample next = queue.Pointer[count.Started % QueueLength];
            count.Started++;
            Start(lane, next.Sample, next.State);
        }
    }

    [MethodImpl(Inline)]
    private void Start(int lane, long sample, int state)
    {
        laneHasPath.Pointer[lane] = true;
        foreach (var (_, listener) in listeners)
        {
            listener.Start(lane, sample, state);
        }
    }

    [MethodImpl(Inline)]
    private void End(int lane)
    {
        for (int i = 0; laneHasPath.Pointer[lane] && i < listeners.Length; i++)
        {
            listeners[i].Listener.End(lane);
        }

        laneHasPath.Pointer[lane] = false;
    }

    /// <summary>A sample's number and its starting state.</summary>
    private readonly record struct WaitingSample(long Sample, int State);

    /// <summary>How many samples have been drawn, have joined the queue, and have left it for a lane.</summary>
    private struct SampleCounts
    {
        public long Drawn;
        public long Queued;
        public long Started;
    }
}
