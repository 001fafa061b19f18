using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Langevin.Kernel;

/// <summary>
/// The noise of a wave's steps. In halves, it gives the same Brownian path at twice the resolution:
/// a step's ξ becomes (ξ + ζ)/√2 and (ξ − ζ)/√2, with a further normal number ζ.
/// </summary>
internal sealed unsafe class BrownianPath(int rows, int mostLanes, int vectorWidth, bool inHalves)
{
    private readonly NormalNoise whole = new(rows, mostLanes, vectorWidth);
    private readonly NormalNoise? bridges = inHalves ? new(rows, mostLanes, vectorWidth) : null;
    private readonly LaneMemory halves = new(inHalves ? 2 * rows : 0, mostLanes);
    private bool isMidStep;

    public void Begin(RandomStreams streams)
    {
        whole.Begin(streams, RandomStreams.Purpose.Events);
        bridges?.Begin(streams, RandomStreams.Purpose.Bridges);
        isMidStep = false;
    }

    /// <summary>The normal numbers that a path starts with, which are the same in halves.</summary>
    public float* AtStart(int lanes) => whole.Next(lanes);

    [MethodImpl(Inline)]
    public float* NextStep(int lanes) => bridges is null ? whole.Next(lanes) : NextHalf(bridges, lanes);

    [MethodImpl(HotLoop)]
    private float* NextHalf(NormalNoise within, int lanes)
    {
        float* first = halves.Pointer;
        float* second = first + rows * mostLanes;
        isMidStep = !isMidStep;
        if (!isMidStep)
        {
            return second;
        }

        float* xi = whole.Next(lanes);
        float* zeta = within.Next(lanes);
        float rootOfHalf = MathF.Sqrt(0.5f);
        for (int row = 0; row < rows; row++)
        {
            for (int at = row * mostLanes; at < row * mostLanes + lanes; at += Vector256<float>.Count)
            {
                ((Vector256.Load(xi + at) + Vector256.Load(zeta + at)) * rootOfHalf).Store(first + at);
                ((Vector256.Load(xi + at) - Vector256.Load(zeta + at)) * rootOfHalf).Store(second + at);
            }
        }

        return first;
    }
}
