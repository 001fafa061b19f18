using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// The log weight L of an undriven path, as a series in ε. The drive does not change when sites are visited, so L
/// is a sum over the visits, of how much likelier the drive makes each outcome.
/// </summary>
internal sealed unsafe class LogWeight<V>
    where V : unmanaged, ISimd<V>
{
    /// <summary>The terms of one batch. Added one by one, they would be lost in the total's rounding.</summary>
    private readonly Pinned<float> recent = new(Limits.Order * Bundle.Lanes);

    /// <summary>The chance to point up, as a series in what the drive adds to the field.</summary>
    private readonly Pinned<V> series = new(Limits.Order);

    /// <summary>With r that chance and x = ε·kick, a visit adds −∫ r dx, and also x if the spin ends up.</summary>
    [MethodImpl(HotLoop)]
    public void Add(nint lane, V field, V kick, V isUp, int terms)
    {
        V odds = Elementary<V>.Exp(V.Min(field, V.Of(0) - field));
        V likely = V.Of(1) / (V.Of(1) + odds);
        V up = V.Select(field > V.Of(0), likely, odds * likely);
        V down = V.Select(field > V.Of(0), odds * likely, likely);
        float* sum = recent.Pointer + lane;
        V.Fma(kick, V.Select(isUp, down, V.Of(0) - up), V.Load(sum)).Store(sum);

        V* r = series.Pointer;
        r[0] = up;
        V power = kick;
        for (int n = 1; n < terms; n++)
        {
            // From r′ = r (1 − r).
            V product = r[n - 1] * down;
            for (int k = 0; k < n - 1; k++)
            {
                product -= r[k] * r[n - 1 - k];
            }

            r[n] = product * V.Of(1f / n);
            power *= kick;
            sum += Bundle.Lanes;
            V.Fma(r[n] * power, V.Of(-1f / (n + 1)), V.Load(sum)).Store(sum);
        }
    }

    /// <summary>Adds the recent terms to the first setup's sums, and forgets them.</summary>
    [MethodImpl(Inline)]
    public void MoveTo(SumPointer sums, int terms)
    {
        for (int term = 0; term < terms; term++)
        {
            for (int lane = 0; lane < Bundle.Lanes; lane += V.Count)
            {
                float* total = sums[0, SumRows.LogWeight + term] + lane;
                float* part = recent.Pointer + term * Bundle.Lanes + lane;
                (V.Load(total) + V.Load(part)).Store(total);
                V.Of(0).Store(part);
            }
        }
    }
}
