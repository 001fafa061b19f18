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
/// <see cref="PathWeightTables"/> defines Lⱼ, cⱼ and Hⱼ.
/// </summary>
internal sealed unsafe class PathWeightTally<V> : IPathListener
    where V : unmanaged, ISimd<V>
{
    /// <summary>The float sums move into doubles after this many terms, before their rounding can show.</summary>
    private const int PathsPerDrain = 256;

    private readonly JumpTables tables;
    private readonly PathWeightTables weights;
    private readonly int order;
    private readonly int terms;
    private readonly int rows;
    private readonly Pinned<Rest> rests = new(IPathListener.LaneCount);

    /// <summary>For each lane and term, the constant A in Lⱼ(t) = A − cⱼ(x)·Hⱼ(t).</summary>
    private readonly Pinned<double> constants;

    /// <summary>0, 1, 2, …, from which a vector of rows loads its own numbers.</summary>
    private readonly Pinned<int> rowNumbers;

    /// <summary>By observable, order and row.</summary>
    private readonly Pinned<float> sums;
    private readonly double[] totals;

    /// <summary>Room for two series in ε, at a vector of rows: that of L′ = dL/dε, and that of e^L.</summary>
    private readonly Pinned<V> twoSeries = new(2 * Limits.Order);
    private readonly Pinned<int> endedPaths = new();

    public PathWeightTally(JumpTables tables, PathWeightTables weights)
    {
        this.tables = tables;
        this.weights = weights;
        order = tables.Plan.Order;
        terms = weights.Terms;
        rows = weights.Rows;
        constants = new Pinned<double>(IPathListener.LaneCount * terms);
        sums = new Pinned<float>(weights.Centred.Length * order * rows);
        totals = new double[sums.Length];
        rowNumbers = new Pinned<int>(rows);
        for (int row = 0; row < rows; row++)
        {
            rowNumbers.Pointer[row] = row;
        }
    }

    public void Clear()
    {
        sums.Span.Clear();
        Array.Clear(totals);
        endedPaths.Value = 0;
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
        EndRest(lane, row);
        ref var rest = ref rests.Pointer[lane];
        var (target, _, tilt, entropy) = tables.Equation.Edges[edge];
        double time = tables.Timeline.TimeOf(tick, fraction);
        double h = tables.Study.Drive.At(time) / tables.EntropyUnit;
        for (int term = 0; term < terms; term++)
        {
            // A makes up for the change of c·H, so that L changes only by the jump's own ε h a.
            var (before, after) = weights.AtJump(term, tick, time);
            double lossAfter = weights.Losses[target * terms + term] * after;
            double lossBefore = weights.Losses[rest.State * terms + term] * before;
            double ownWeight = term == 0 ? h * tilt : 0;
            constants.Pointer[lane * terms + term] += lossAfter - lossBefore + ownWeight;
        }

        rest = new Rest { State = target, FirstRow = row, Entropy = rest.Entropy + h * entropy };
    }

    [MethodImpl(HotLoop)]
    public void End(int lane)
    {
        EndRest(lane, tables.Plan.Times.Length);
        ref int paths = ref endedPaths.Value;
        paths++;
        if (paths % PathsPerDrain == 0)
        {
            Doubles.Drain(sums.Span, totals);
        }
    }

    /// <summary>Writes the block's averages, in the study's units.</summary>
    public void Finish(BlockAverages block, long samples)
    {
        Doubles.Drain(sums.Span, totals);
        for (int observable = 0; observable < weights.Centred.Length; observable++)
        {
            for (int n = 1; n <= order; n++)
            {
                int curve = observable * order + n - 1;
                double scale = weights.Centred[observable].Unit * Math.Pow(tables.EntropyUnit, n) / samples;
                var average = block.PathWeight(observable, n);
                average.Clear();
                Doubles.AddScaled(average, scale, totals.AsSpan(curve * rows));
            }
        }
    }

    /// <summary>A rest adds nothing if its S′ is zero, or if no output time sees it.</summary>
    [MethodImpl(Inline)]
    private void EndRest(int lane, int endRow)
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
        float* flux = stackalloc float[Limits.Order + 1];
        float* atFirstRow = stackalloc float[Limits.Order];
        float* perGrowth = stackalloc float[Limits.Order];

        // The series of −e^(−εS′), which from the power 1 on is that of 1 − e^(−εS′).
        flux[0] = -1;
        for (int m = 1; m <= order; m++)
        {
            flux[m] = flux[m - 1] * -(float)rest.Entropy / m;
        }

        // A term of L′ is j·Lⱼ, which is its value at the rest's first row less j·cⱼ times the growth of Hⱼ.
        for (int term = 0; term < terms; term++)
        {
            double c = weights.Losses[rest.State * terms + term];
            int j = term + 1;
            double constant = constants.Pointer[lane * terms + term];
            atFirstRow[term] = (float)(j * (constant - c * weights.AtRows[term * rows + rest.FirstRow]));
            perGrowth[term] = (float)(-j * c);
        }

        V* derivative = twoSeries.Pointer;
        V* weight = derivative + Limits.Order;
        for (int row = RoundDownToVector(rest.FirstRow); row < endRow; row += V.Count)
        {
            for (int term = 0; term < terms; term++)
            {
                V slope = V.Of(perGrowth[term]);
                derivative[term] = V.Fma(slope, Growth(term, rest.FirstRow, row), V.Of(atFirstRow[term]));
            }

            Exponentiate(derivative, weight);
            V number = V.Load(rowNumbers.Pointer + row);
            V beforeRest = V.IntGreater(V.OfInt(rest.FirstRow), number);
            V covered = V.Unless(beforeRest, V.IntGreater(V.OfInt(endRow), number));
            AddProducts(flux, weight, rest.State, row, covered);
        }
    }

    [MethodImpl(Inline)]
    private static int RoundDownToVector(int row) => row & -V.Count;

    /// <summary>How much a term's H grows from one row to each of a vector of rows.</summary>
    [MethodImpl(Inline)]
    private V Growth(int term, int from, int row)
    {
        float* rounded = weights.SplitAtRows.Pointer + term * rows;
        float* remainder = rounded + terms * rows;
        V roundedGrowth = V.Load(rounded + row) - V.Of(rounded[from]);
        V remainderGrowth = V.Load(remainder + row) - V.Of(remainder[from]);
        return roundedGrowth + remainderGrowth;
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

        /// <summary>The first output time that sees it.</summary>
        public int FirstRow;

        /// <summary>S′, which does not change during it.</summary>
        public double Entropy;
    }
}
