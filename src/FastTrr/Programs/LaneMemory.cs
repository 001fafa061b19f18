using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Programs;

/// <summary>The rows of one bank, one after another, each with the same number of lanes.</summary>
internal sealed unsafe class LaneMemory(int rows, int lanes)
{
    private readonly Pinned<float> floats = new(rows * lanes);

    public int Lanes => lanes;

    public float* Pointer => floats.Pointer;

    public Span<float> All => floats.Span;

    /// <summary>One row of an array.</summary>
    public Span<float> this[Rows array, int element = 0] => Row(array.First + element);

    [MethodImpl(Inline)]
    public float* PointerTo(Rows array) => Pointer + array.First * lanes;

    /// <summary>A row by its position in the bank.</summary>
    public Span<float> Row(int row) => floats.Span.Slice(row * lanes, lanes);

    /// <summary>What the lanes of a row stand for, in the study's units.</summary>
    public double[] Values(Rows array, int element = 0) =>
        Array.ConvertAll(this[array, element].ToArray(), array.ValueOf);
}
