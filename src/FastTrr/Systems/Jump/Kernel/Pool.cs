using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// A queue of samples that wait for a lane, each just before an event. A lane whose sample is over takes the next
/// one, and has that event in the same round. There is a row for each quantity, and the constants say where a
/// sample's quantities lie, counted from its place in the first row.
/// </summary>
internal sealed unsafe class Pool(JumpTables tables)
{
    /// <summary>The most samples that are added at a time.</summary>
    public const int Batch = 512;

    /// <summary>The room in each row: what is left of the last batch, a new one, and a vector to spare.</summary>
    public const int Length = Lanes.Count + Batch + Wide.MostLanes;

    /// <summary>The ticks from <see cref="Tick"/> until the event.</summary>
    public const int Wait = 0;

    /// <summary>The handle of the sample's state.</summary>
    public const int State = Length;

    /// <summary>Λ of that state.</summary>
    public const int ClockRate = 2 * Length;

    /// <summary>The whole ticks so far. Only a sample that is under way has this and the next three.</summary>
    public const int Tick = 3 * Length;

    /// <summary>S′ so far.</summary>
    public const int Entropy = 4 * Length;

    /// <summary>u₃ of the event at which its setups part.</summary>
    public const int Pick = 5 * Length;

    /// <summary>log u₄ of that event. It was picked out by these numbers, so fresh ones would bias it.</summary>
    public const int LogUniform = 6 * Length;

    /// <summary>The first channel's value in the state. Channel c is at Observed + c·Length.</summary>
    public const int Observed = 7 * Length;

    private readonly Pinned<float> rows = new(Observed + tables.Plan.Channels * Length);
    private readonly Pinned<Ends> ends = new();

    /// <summary>The next sample to start. The kernel moves it on.</summary>
    public ref float* Next
    {
        [MethodImpl(Inline)]
        get => ref ends.Pointer->Next;
    }

    /// <summary>Where the next sample is added.</summary>
    public ref float* End
    {
        [MethodImpl(Inline)]
        get => ref ends.Pointer->End;
    }

    /// <summary>Negative once blanks have been taken.</summary>
    public int Waiting
    {
        [MethodImpl(Inline)]
        get => (int)(End - Next);
    }

    public void Clear()
    {
        Next = rows.Pointer;
        End = rows.Pointer;
    }

    /// <summary>Makes room for up to a batch, while fewer samples wait than there are lanes.</summary>
    [MethodImpl(HotLoop)]
    public void MakeRoom(int samples)
    {
        int waiting = Math.Max(0, Waiting);
        if (Next + waiting + samples > rows.Pointer + Lanes.Count + Batch)
        {
            for (int row = 0; row < rows.Length; row += Length)
            {
                new Span<float>(Next + row, waiting).CopyTo(rows.Span[row..]);
            }

            Next = rows.Pointer;
        }

        End = Next + waiting;
    }

    /// <summary>
    /// Lets blanks follow the last sample. They wait for ever, but their lanes still read the tables, so they need
    /// a real state.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void AddBlanks()
    {
        MakeRoom(Lanes.Count);
        new Span<float>(End + Wait, Lanes.Count).Fill(float.PositiveInfinity);
        new Span<int>(End + Tick, Lanes.Count).Clear();
        new Span<int>(End + State, Lanes.Count).Fill(tables.Handles[0]);
        new Span<float>(End + ClockRate, Lanes.Count).Fill(Clock.IdleRate);
    }

    private struct Ends
    {
        public float* Next;
        public float* End;
    }
}
