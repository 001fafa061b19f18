using System.Runtime.CompilerServices;
using FastTrr.Programs;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling;

/// <summary>
/// Rows of standard normal numbers, with a stream of its own in every lane.
/// What a lane draws depends neither on the vector width nor on how many lanes are in use.
/// </summary>
internal sealed unsafe class NormalNoise
{
    /// <summary>The numbers come in pairs, so a single row is drawn for two steps at once.</summary>
    private const int Pair = 2;

    private readonly int rows;
    private readonly int drawsPerFill;
    private readonly int filledRows;
    private readonly LaneMemory numbers;
    private readonly Pinned<uint> state;
    private readonly delegate*<uint*, float*, int, int, int, void> fill;
    private readonly Pinned<int> drawsLeft = new();

    /// <param name="rows">The rows of one draw.</param>
    /// <param name="lanes">The lanes of a row.</param>
    /// <param name="vectorWidth">In bits.</param>
    public NormalNoise(int rows, int lanes, int vectorWidth)
    {
        this.rows = rows;
        drawsPerFill = Math.Max(1, Pair / rows);
        filledRows = (rows + 1) / Pair * Pair;
        numbers = new LaneMemory(filledRows, lanes);
        state = new Pinned<uint>(RandomStreams.WordsOfState * lanes);
        fill = vectorWidth switch
        {
            512 => &Fill<V512>,
            256 => &Fill<V256>,
            _ => &Fill<V128>,
        };
    }

    public void Begin(RandomStreams streams, RandomStreams.Purpose purpose)
    {
        streams.Fill(state.Span, purpose);
        drawsLeft.Value = 0;
    }

    /// <summary>The next draw, in the first so many lanes. It is valid until the one after.</summary>
    [MethodImpl(Inline)]
    public float* Next(int lanes)
    {
        ref int left = ref drawsLeft.Value;
        if (left == 0)
        {
            fill(state.Pointer, numbers.Pointer, filledRows, numbers.Lanes, lanes);
            left = drawsPerFill;
        }

        left--;
        return numbers.Pointer + left * rows * numbers.Lanes;
    }

    /// <summary>Box and Muller's method: a point in the plane, from its distance and its angle.</summary>
    [MethodImpl(HotLoop)]
    private static void Fill<V>(uint* state, float* numbers, int rows, int stride, int lanes)
        where V : unmanaged, ISimd<V>
    {
        for (nint lane = 0; lane < lanes; lane += V.Count)
        {
            var generator = new Xoshiro<V>(state + lane, stride);
            float* end = numbers + rows * stride;
            for (float* pair = numbers + lane; pair < end; pair += 2 * stride)
            {
                generator.NextUniform().Store(pair);
                generator.NextBits().Store(pair + stride);
            }

            generator.Store(state + lane, stride);
        }

        // Short loops with no chain from one vector to the next let the processor overlap many of them.
        for (float* pair = numbers; pair < numbers + rows * stride; pair += 2 * stride)
        {
            ToNormals<V>(pair, pair + stride, lanes);
        }
    }

    /// <summary>
    /// The uniform number gives the distance. The bits give an angle within 45° of the diagonal, where short series
    /// will do, and the lowest two mirror it into any quadrant.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void ToNormals<V>(float* uniform, float* angleBits, int lanes)
        where V : unmanaged, ISimd<V>
    {
        const float AnglePerUnit = (float)(Math.PI / 4 / (1L << 31));
        const int SignBit = 31;
        for (nint lane = 0; lane < lanes; lane += V.Count)
        {
            Wide.Log(V.Load(uniform + lane)).Store(uniform + lane);
        }

        V sign = V.OfInt(1 << SignBit);
        for (nint lane = 0; lane < lanes; lane += V.Count)
        {
            // The point is at √(−2 log u) (cos a ± sin a)/√2, in which the twos cancel.
            V distance = V.Sqrt(V.Unless(sign, V.Load(uniform + lane)));
            V bits = V.Load(angleBits + lane);
            V angle = V.ToFloat(bits) * V.Of(AnglePerUnit);
            V sine = Elementary<V>.SinOfOctant(angle);
            V cosine = Elementary<V>.CosOfOctant(angle);
            V firstSign = bits << SignBit;
            V secondSign = (bits << (SignBit - 1)) & sign;
            ((distance * (cosine + sine)) ^ firstSign).Store(uniform + lane);
            ((distance * (cosine - sine)) ^ secondSign).Store(angleBits + lane);
        }
    }
}
