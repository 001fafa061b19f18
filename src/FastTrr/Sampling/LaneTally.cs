using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Programs;
using FastTrr.Simd;
using FastTrr.Statistics;
using static FastTrr.Simd.Jit;
using Eight = System.Runtime.Intrinsics.Vector256<float>;

namespace FastTrr.Sampling;

/// <summary>
/// Sums S′^m·O over lanes that reach the output times together. It always adds eight lanes at a time,
/// so the rounding is the same at every vector width.
/// </summary>
/// <param name="plan">The setups, channels and times.</param>
/// <param name="observed">Where a setup's lanes show them.</param>
/// <param name="mostLanes">The lanes of a row.</param>
internal sealed unsafe class LaneTally(EstimationPlan plan, ObservedRows observed, int mostLanes)
{
    private const int PowersAtOnce = 4;

    private readonly Pinned<float> raised = new(mostLanes);
    private readonly int powers = plan.Powers;
    private readonly int? weighedSetup = plan.WeighsPaths ? plan.Undriven : null;
    private BlockAverages sums = null!;

    /// <summary>Starts a block. Until <see cref="Finish"/>, its averages hold plain sums.</summary>
    public void Begin(BlockAverages averages)
    {
        sums = averages;
        sums.Clear();
    }

    /// <summary>Adds the first so many lanes of a setup, and blanks the rest of their last vector.</summary>
    [MethodImpl(HotLoop)]
    public void Add(int setup, int timeIndex, LaneMemory state, int samples)
    {
        int lanes = Wide.RoundUp(samples);
        float* entropy = state.PointerTo(observed.Entropy);
        for (int channel = 0; channel < observed.Channels.Length; channel++)
        {
            float* values = Blanked(state.PointerTo(observed.Channels[channel]), samples, lanes);
            for (int lowest = 0; lowest < powers; lowest += PowersAtOnce)
            {
                values = lowest == 0 ? values : TimesFourthPower(entropy, values, lanes);
                Vector128<float> four = SumFourPowers(entropy, values, lanes);
                for (int power = lowest; power < Math.Min(lowest + PowersAtOnce, powers); power++)
                {
                    sums.Moment(channel, setup, power)[timeIndex] += four[power - lowest];
                }
            }
        }

        if (setup == weighedSetup)
        {
            AddPathWeights(timeIndex, state, samples);
        }
    }

    /// <summary>Turns the sums into averages, in the study's units.</summary>
    public void Finish(long samples)
    {
        for (int channel = 0; channel < plan.Channels; channel++)
        {
            for (int power = 0; power < plan.Powers; power++)
            {
                double unit = observed.Channels[channel].Unit * Math.Pow(observed.Entropy.Unit, power);
                for (int setup = 0; setup < plan.Epsilons.Count; setup++)
                {
                    Multiply(sums.Moment(channel, setup, power), unit / samples);
                }
            }
        }

        for (int curve = 0; curve < observed.PathWeights.Length; curve++)
        {
            Multiply(PathWeight(curve), observed.PathWeights[curve].Unit / samples);
        }
    }

    /// <summary>Where the paths are finite, a mean that is not comes from its observable's formula.</summary>
    public void RequireFinite()
    {
        foreach (var (observable, name) in plan.Observables.Index())
        {
            for (int setup = 0; setup < plan.Epsilons.Count; setup++)
            {
                if (!double.IsFinite(Doubles.Sum(sums.Moment(observable, setup, power: 0))))
                {
                    string key = StudyKeys.Observable(name);
                    throw InputException.At(key, $"is not finite at a point that a path reached");
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private static float* Blanked(float* row, int samples, int lanes)
    {
        for (int lane = samples; lane < lanes; lane++)
        {
            row[lane] = 0;
        }

        return row;
    }

    [MethodImpl(Inline)]
    private static Vector128<float> SumFourPowers(float* entropies, float* values, int lanes)
    {
        Eight first = default;
        Eight second = default;
        Eight third = default;
        Eight fourth = default;
        for (nint lane = 0; lane < lanes; lane += Eight.Count)
        {
            Eight entropy = Vector256.Load(entropies + lane);
            Eight product = Vector256.Load(values + lane);
            Eight square = entropy * entropy;
            first += product;
            second += product * entropy;
            third += product * square;
            fourth += product * entropy * square;
        }

        // Once they are transposed, three additions give all four totals.
        V128 a = Folded(first);
        V128 b = Folded(second);
        V128 c = Folded(third);
        V128 d = Folded(fourth);
        Wide.Transpose(ref a, ref b, ref c, ref d);
        return Unsafe.BitCast<V128, Vector128<float>>(a + b + (c + d));
    }

    [MethodImpl(Inline)]
    private static V128 Folded(Eight lanes) => new(lanes.GetLower() + lanes.GetUpper());

    [MethodImpl(Inline)]
    private static double Sum(float* values, int lanes)
    {
        Eight sum = default;
        for (nint lane = 0; lane < lanes; lane += Eight.Count)
        {
            sum += Vector256.Load(values + lane);
        }

        var four = Vector256.WidenLower(sum) + Vector256.WidenUpper(sum);
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    private static void Multiply(Span<double> curve, double factor)
    {
        foreach (ref double value in curve)
        {
            value *= factor;
        }
    }

    [MethodImpl(Inline)]
    private float* TimesFourthPower(float* entropies, float* values, int lanes)
    {
        for (nint lane = 0; lane < lanes; lane += Eight.Count)
        {
            Eight square = Vector256.Load(entropies + lane) * Vector256.Load(entropies + lane);
            (Vector256.Load(values + lane) * square * square).Store(raised.Pointer + lane);
        }

        return raised.Pointer;
    }

    [MethodImpl(HotLoop)]
    private void AddPathWeights(int timeIndex, LaneMemory state, int samples)
    {
        int lanes = Wide.RoundUp(samples);
        for (int curve = 0; curve < observed.PathWeights.Length; curve++)
        {
            float* values = Blanked(state.PointerTo(observed.PathWeights[curve]), samples, lanes);
            PathWeight(curve)[timeIndex] += Sum(values, lanes);
        }
    }

    [MethodImpl(Inline)]
    private Span<double> PathWeight(int curve) => sums.PathWeight(curve / plan.Order, order: curve % plan.Order + 1);
}
