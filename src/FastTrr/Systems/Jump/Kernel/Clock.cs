using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>The two clocks, which are all that separates continuous time from the fixed-step scheme.</summary>
internal static class Clock
{
    /// <summary>The clock rate of a lane without a sample. Any rate between 0 and 1 is valid on both clocks.</summary>
    public const float IdleRate = 0.5f;

    /// <summary>
    /// The wait for the next event, in ticks. In continuous time it is exponential with the clock rate Λ.
    /// With an event in each step with probability Λ, the number of steps without one is geometric:
    /// the whole part of an exponential wait with rate −log(1 − Λ).
    /// </summary>
    [MethodImpl(Inline)]
    public static V Wait<V>(V uniform, V rate, bool fixedStep)
        where V : unmanaged, ISimd<V>
    {
        if (fixedStep)
        {
            rate = Wide.Hazard(rate);
        }

        return Wide.Hazard(uniform) / rate;
    }
}
