using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// Sums the coefficients of εⁿ in e^L (1 − e^(−εS′)) (O − ⟨O⟩) over the unperturbed paths of a block.
/// L changes between jumps, so each rest of a path adds to every output time that it covers, a vector of times at once.
/// </summary>
internal sealed unsafe class PathWeightTally<V> : IPathListener
    where V : unmanaged, ISimd<V>
{
    private const int PathsPerDrain = 256;

    private readonly JumpTables tables;
    private readonly PathWeightTables weights;
    private readonly int order, terms, rows;
    private readonly Pinned<Rest> rests = new(IPathListener.LaneCount);

    /// <summary>For each lane and j, the constant A in Lⱼ(t) = A − cⱼ(x)·Hⱼ(t).</summary>
    private readonly Pinned<double> constants;
    private readonly Pinned<int> rowNumbers;
    private readonly Pinned<float> sums;
    private readonly double[] totals;
    private readonly Pinned<V> scratch = new(2 * Limits.Order);
    private readonly Pinned<int> paths = new();

    public PathWeightTally(JumpTables tables, PathWeightTables weights)
    {
        (this.tables, this.weights) = (tables, weights);
        (order, terms, rows) = (tables.Plan.Order, weights.Terms, weights.Rows);
        constants = new Pinned<double>(IPathListener.LaneCount * terms);
        sums = new Pinned<float>(weights.Centred.Length * order * rows);
        totals = new double[sums.Length];
        rowNumbers = new Pinned<int>(rows);
        Enumerable.Range(0, rows).ToArray().CopyTo(rowNumbers.Span);
    }

    public void Clear()
    {
        sums.Span.Clear();
        Array.Clear(totals);
        paths.Value = 0;
    }

    [MethodImpl(HotLoop)]
    public void Start(int lane, long sample, int state)
    {
        rests.Pointer[lane] = new Rest { State = state };
        constants.Span.Slice(lane * terms, terms).Clear();
    }

    [MethodImpl(HotLoop)]
    public void Jump(int lane, int edge, int tick, float fraction, int row)
    {
        Close(lane, row);
        ref var rest = ref rests.Pointer[lane];
        var (target, _, tilt, entropy) = tables.Equation.Edges[edge];
        double time = tables.Timeline.TimeOf(tick, fraction), h = tables.Study.Drive.At(time) / tables.EntropyUnit;
        for (int j = 0; j < terms; j++)
        {
            var (before, after) = weights.AtJump(j, tick, time);
            constants.Pointer[lane * terms + j] += weights.Losses[target * terms + j] * after - weights.Losses[rest.State * terms + j] * before + (j == 0 ? h * tilt : 0);
        }

        rest = new Rest { State = target, FirstRow = row, Entropy = rest.Entropy + h * entropy };
    }

    [MethodImpl(HotLoop)]
    public void End(int lane)
    {
        Close(lane, tables.Plan.Times.Length);
        if (++paths.Value % PathsPerDrain == 0)
        {
            Doubles.Drain(sums.Span, totals);
        }
    }

    public void Finish(BlockAverages block, long samples)
    {
        Doubles.Drain(sums.Span, totals);
        for (int curve = 0; curve < totals.Length / rows; curve++)
        {
            var (observable, n) = (curve / order, curve % order + 1);
            var average = block.PathWeight(observable, n);
            average.Clear();
            Doubles.AddScaled(average, weights.Centred[observable].Unit * Math.Pow(tables.EntropyUnit, n) / samples, totals.AsSpan(curve * rows));
        }
    }

    [MethodImpl(Inline)]
    private void Close(int lane, int endRow)
    {
        if (rests.Pointer[lane].Entropy != 0 && endRow > rests.Pointer[lane].FirstRow)
        {
            Add(lane, endRow);
        }
    }

    /// <summary>Adds a rest to the output times that it covers. All series are in ε, indexed by its power.</summary>
    [MethodImpl(HotLoop)]
    [SkipLocalsInit]
    private void Add(int lane, int endRow)
    {
        var rest = rests.Pointer[lane];

        // flux[m] are the terms of 1 − e^(−εS′). L′ is linear in H: its term j is initial[j] + perGrowth[j]·(growth of Hⱼ₊₁).
        float* flux = stackalloc float[Limits.Order + 1], initial = stackalloc float[Limits.Order], perGrowth = stackalloc float[Limits.Order];
        flux[0] = -1;
        for (int m = 1; m <= order; m++)
        {
            flux[m] = flux[m - 1] * -(float)rest.Entropy / m;
        }

        for (int j = 0; j < terms; j++)
        {
            double c = weights.Losses[rest.State * terms + j];
            initial[j] = (float)((j + 1) * (constants.Pointer[lane * terms + j] - c * weights.AtRows[j * rows + rest.FirstRow]));
            perGrowth[j] = (float)(-(j + 1) * c);
        }

        V* derivative = scratch.Pointer, weight = derivative + Limits.Order;
        for (int row = rest.FirstRow & -V.Count; row < endRow; row += V.Count)
        {
            for (int j = 0; j < terms; j++)
            {
                derivative[j] = V.Fma(V.Of(perGrowth[j]), Growth(j, rest.FirstRow, row), V.Of(initial[j]));
            }

            Exponentiate(derivative, weight);
            V number = V.Load(rowNumbers.Pointer + row);
            AddProducts(flux, weight, rest.State, row, covered: V.Unless(V.IntGreater(V.OfInt(rest.FirstRow), number), V.IntGreater(V.OfInt(endRow), number)));
        }
    }

    /// <summary>How much Hⱼ₊₁ grows from one row to each of a vector of rows.</summary>
    [MethodImpl(Inline)]
    private V Growth(int j, int from, int row)
    {
        float* rounded = weights.SplitAtRows.Pointer + j * rows, remainder = rounded + terms * rows;
        return V.Load(rounded + row) - V.Of(rounded[from]) + (V.Load(remainder + row) - V.Of(remainder[from]));
    }

    /// <summary>The series of e^L from that of L′, by (e^L)′ = L′·e^L.</summary>
    [MethodImpl(Inline)]
    private void Exponentiate(V* derivative, V* weight)
    {
        for (int k = 1; k <= terms; k++)
        {
            V sum = derivative[k - 1];
            for (int j = 1; j < k; j++)
            {
                sum = V.Fma(derivative[j - 1], weight[k - j], sum);
            }

            weight[k] = sum * V.Of(1f / k);
        }
    }

    /// <summary>Adds each order of flux × e^L × (O − ⟨O⟩). The series of e^L starts with 1.</summary>
    [MethodImpl(Inline)]
    private void AddProducts(float* flux, V* weight, int state, int row, V covered)
    {
        for (int n = 1; n <= order; n++)
        {
            V coefficient = V.Of(flux[n]);
            for (int m = 1; m < n; m++)
            {
                coefficient = V.Fma(V.Of(flux[m]), weight[n - m], coefficient);
            }

            float* sum = sums.Pointer + (n - 1) * rows + row;
            foreach (var (values, _) in weights.Centred)
            {
                V.Fma(coefficient & covered, V.Of(values[state]), V.Load(sum)).Store(sum);
                sum += order * rows;
            }
        }
    }

    /// <summary>A path's stay in one state.</summary>
    private struct Rest
    {
        public int State;
        public int FirstRow;
        public double Entropy;
    }
}
