using System.Runtime.CompilerServices;
using FastTrr.Sampling.Kernel;
using FastTrr.Sampling.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Paths;

/// <summary>Reads one setup's jumps off the kernel's lanes after each round, so that the kernel itself pays nothing for them.</summary>
internal sealed unsafe class PathTracer(JumpTables tables, IKernel kernel, int setup, IPathListener listener)
{
    private const int Idle = -1;

    private readonly int[] handles = new int[Lanes.Count];
    private long started, samples;

    public void Begin(long blockSamples)
    {
        (started, samples) = (0, blockSamples);
        Array.Fill(handles, Idle);
    }

    [MethodImpl(HotLoop)]
    public void AfterRound()
    {
        Lanes* lanes = kernel.Shared;
        SetupLanes* own = kernel.Setups + setup;
        int active = kernel.ActiveLanes;
        uint stride = (uint)kernel.AddressStride;
        for (int lane = 0; lane < active; lane++)
        {
            if (lanes->StartRate[lane] > 0)
            {
                End(lane);
                if (started < samples)
                {
                    handles[lane] = lanes->StartState[lane];
                    listener.Start(lane, started++, tables.StateOf(handles[lane]));
                }
            }

            // No edge leads from a state to itself, so every jump changes the handle.
            if (handles[lane] != own->State[lane] && handles[lane] != Idle)
            {
                handles[lane] = own->State[lane];
                listener.Jump(lane, tables.Edges[own->Slot[lane] / stride], lanes->Tick[lane], lanes->Fraction[lane], (int)lanes->Row[lane]);
            }
        }
    }

    public void Finish()
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            End(lane);
        }
    }

    [MethodImpl(Inline)]
    private void End(int lane)
    {
        if (handles[lane] != Idle)
        {
            listener.End(lane);
            handles[lane] = Idle;
        }
    }
}
