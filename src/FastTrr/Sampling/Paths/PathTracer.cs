using System.Runtime.CompilerServices;
using FastTrr.Sampling.Kernel;
using FastTrr.Sampling.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Paths;

/// <summary>Reads the jumps off the kernel's lanes after each round, so that the kernel itself pays nothing for them.</summary>
internal sealed unsafe class PathTracer(JumpTables tables, IKernel kernel, (int Setup, IPathListener Listener)[] listeners)
{
    private readonly Queue<(long Sample, int State)> waiting = new();
    private readonly bool[] busy = new bool[IPathListener.LaneCount];
    private long drawn;

    /// <summary>Starts a block, and returns what the kernel is to tell of its samples.</summary>
    public SampleDrawn Begin()
    {
        waiting.Clear();
        Array.Clear(busy);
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
                if (waiting.TryDequeue(out var next))
                {
                    Start(lane, next.Sample, next.State);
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
            waiting.Enqueue((drawn++, state));
            return;
        }

        Start(Lanes.Count, drawn++, state);
        End(Lanes.Count);
    }

    [MethodImpl(Inline)]
    private void Start(int lane, long sample, int state)
    {
        busy[lane] = true;
        foreach (var (_, listener) in listeners)
        {
            listener.Start(lane, sample, state);
        }
    }

    [MethodImpl(Inline)]
    private void End(int lane)
    {
        for (int i = 0; busy[lane] && i < listeners.Length; i++)
        {
            listeners[i].Listener.End(lane);
        }

        busy[lane] = false;
    }
}
