using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Programs;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// Sums the coefficients of εⁿ in e^L (1 − e^(−εS′)) (O − ⟨O⟩) over the unperturbed paths of a block.
/// L changes between jumps, so each rest of a path adds to every output time that it covers.
/// <see cref="PathWeightTables"/> defines Lⱼ, cⱼ and Hⱼ.
/// </summary>
internal sealed unsafe class PathWeightTally : IPathListener
{
    /// <summary>The float sums move into doubles after this many rests, before their rounding can show.</summary>
    private const int RestsPerDrain = 512;

    private readonly JumpTables tables;
    private readonly PathWeightTables weights;
    private readonly int terms;
    private readonly Routine addRest;
    private readonly Pinned<Rest> rests = new(IPathListener.Places);

    /// <summary>For each place and term, the constant A in Lⱼ(t) = A − cⱼ(x)·Hⱼ(t).</summary>
    private readonly Pinned<double> constants;

    /// <summary>The lanes whose rests end and add something, and the scalars of each.</summary>
    private readonly Pinned<int> counting = new(Lanes.Count);
    private readonly Pinned<float> scalars;

    /// <summary>For every lane, the row at which a path's last rest ends.</summary>
    private readonly Pinned<uint> pastLastRow = new(Lanes.Count);

    /// <summary>By order, observable and row.</summary>
    private readonly Pinned<float> sums;
    private readonly double[] totals;
    private readonly Pinned<int> restsSinceDrain = new();

    public PathWeightTally(JumpTables tables, PathWeightTables weights, int vectorWidth)
    {
        this.tables = tables;
        this.weights = weights;
        terms = weights.Terms;
        pastLastRow.Span.Fill((uint)tables.Plan.Times.Length);
        addRest = weights.RestProgram.Program.Bind(vectorWidth, weights.Rows);
        constants = new Pinned<double>(IPathListener.Places * terms);
        scalars = new Pinned<float>(Lanes.Count * weights.RestProgram.Scalars);
        sums = new Pinned<float>(weights.Centred.Length * tables.Plan.Order * weights.Rows);
        totals = new double[sums.Length];
    }

    /// <summary>Null, since a path adds nothing before its first jump.</summary>
    public SampleDrawn? OnDrawn => null;

    public void Clear()
    {
        sums.Span.Clear();
        Array.Clear(totals);
        rests.Span.Clear();
        restsSinceDrain.Value = 0;
    }

    [MethodImpl(HotLoop)]
    public void Start(int place)
    {
        double* own = ConstantsAt(place);
        for (int term = 0; term < terms; term++)
        {
            own[term] = 0;
        }
    }

    [MethodImpl(HotLoop)]
    public void Jump(ReadOnlySpan<int> lanes, LaneView view)
    {
        EndRests(lanes, view.FirstPlace, endRows: view.Shared->Row);

        Lanes* shared = view.Shared;
        Rest* restsOfLanes = rests.Pointer + view.FirstPlace;
        var jumps = weights.Jumps;
        foreach (int lane in lanes)
        {
            ref readonly var jump = ref jumps[view.SlotOf(lane)];
            restsOfLanes[lane] = new Rest(jump.Target, (int)shared->Row[lane], view.Own->Entropy[lane]);
        }

        for (int term = 0; term < terms; term++)
        {
            KeepContinuous(term, lanes, view);
        }
    }

    [MethodImpl(HotLoop)]
    public void Move(int from, int to)
    {
        rests.Pointer[to] = rests.Pointer[from];
        rests.Pointer[from] = default;
        for (int term = 0; term < terms; term++)
        {
            ConstantsAt(to)[term] = ConstantsAt(from)[term];
        }
    }

    [MethodImpl(HotLoop)]
    public void End(ReadOnlySpan<int> lanes, LaneView view)
    {
        EndRests(lanes, view.FirstPlace, endRows: pastLastRow.Pointer);
        foreach (int lane in lanes)
        {
            rests.Pointer[view.FirstPlace + lane] = default;
        }
    }

    /// <summary>Writes the block's averages, in the study's units.</summary>
    public void Finish(BlockAverages block, long samples)
    {
        Doubles.Drain(sums.Span, totals);
        int order = tables.Plan.Order;
        for (int observable = 0; observable < weights.Centred.Length; observable++)
        {
            for (int n = 1; n <= order; n++)
            {
                int curve = (n - 1) * weights.Centred.Length + observable;
                double scale = weights.Centred[observable].Unit * Math.Pow(tables.EntropyUnit, n) / samples;
                var average = block.PathWeight(observable, n);
                average.Clear();
                Doubles.AddScaled(average, scale, totals.AsSpan(curve * weights.Rows));
            }
        }
    }

    [MethodImpl(Inline)]
    private double* ConstantsAt(int place) => constants.Pointer + place * terms;

    /// <summary>A makes up for the change of c·H, so that L changes only by the jump's own ε h a.</summary>
    [MethodImpl(HotLoop)]
    private void KeepContinuous(int term, ReadOnlySpan<int> lanes, LaneView view)
    {
        Lanes* shared = view.Shared;
        nint stride = terms;
        double* constantsOfLanes = ConstantsAt(view.FirstPlace) + term;
        double* losses = weights.LossesIn(state: 0) + term;
        var jumps = weights.Jumps;
        DriveIntegral integral = weights.Integrals[term];
        foreach (int lane in lanes)
        {
            ref readonly var jump = ref jumps[view.SlotOf(lane)];
            var (before, after) = integral.AtJump(shared->Tick[lane], shared->Fraction[lane]);
            double lossBefore = losses[jump.Source * stride] * before;
            double lossAfter = losses[jump.Target * stride] * after;
            double ownWeight = term == 0 ? shared->Drive[lane] * jump.Tilt : 0;
            constantsOfLanes[lane * stride] += lossAfter - lossBefore + ownWeight;
        }
    }

    /// <summary>
    /// A rest adds nothing if its S′ is zero, or if no output time sees it. Listing the others takes no branch,
    /// which would often be mispredicted.
    /// </summary>
    [MethodImpl(Inline)]
    private static int ListThoseThatCount(ReadOnlySpan<int> lanes, Rest* restsOfLanes, uint* endRows, int* listed)
    {
        int count = 0;
        foreach (int lane in lanes)
        {
            int hasFlux = restsOfLanes[lane].Entropy != 0 ? 1 : 0;
            int isSeen = endRows[lane] > restsOfLanes[lane].FirstRow ? 1 : 0;
            listed[count] = lane;
            count += hasFlux & isSeen;
        }

        return count;
    }

    [MethodImpl(HotLoop)]
    private void EndRests(ReadOnlySpan<int> lanes, int firstPlace, uint* endRows)
    {
        Rest* restsOfLanes = rests.Pointer + firstPlace;
        int* listed = counting.Pointer;
        int count = ListThoseThatCount(lanes, restsOfLanes, endRows, listed);

        float* all = scalars.Pointer;
        int length = weights.RestProgram.Scalars;
        for (int i = 0; i < count; i++)
        {
            Describe(firstPlace + listed[i], all + i * length);
        }

        float* firstSums = sums.Pointer;
        float* tabulated = weights.Tabulated.Pointer;
        for (int i = 0; i < count; i++)
        {
            int from = restsOfLanes[listed[i]].FirstRow;
            int end = (int)endRows[listed[i]];
            all[i * length + RestProgram.LastRow] = end - 1;
            addRest.Run(firstSums + from, end - from, tabulated + from, all + i * length);
        }

        restsSinceDrain.Value += count;
        if (restsSinceDrain.Value >= RestsPerDrain)
        {
            Doubles.Drain(sums.Span, totals);
            restsSinceDrain.Value = 0;
        }
    }

    /// <summary>Writes the scalars of a rest.</summary>
    [MethodImpl(Inline)]
    private void Describe(int place, float* ofRest)
    {
        Rest rest = rests.Pointer[place];
        ofRest[RestProgram.Entropy] = rest.Entropy;

        float* next = ofRest + RestProgram.FirstTerm;
        double* own = ConstantsAt(place);
        double* losses = weights.LossesIn(rest.State);
        double* integrals = weights.IntegralsAt(rest.FirstRow);
        for (nint term = 0; term < terms; term++)
        {
            next[RestProgram.Loss] = (float)losses[term];
            next[RestProgram.LogWeight] = (float)(own[term] - losses[term] * integrals[term]);
            next += RestProgram.ScalarsPerTerm;
        }

        foreach (var (values, _) in weights.Centred)
        {
            *next = values[rest.State];
            next++;
        }
    }

    /// <summary>A path's stay in one state.</summary>
    /// <param name="State">The state.</param>
    /// <param name="FirstRow">The first output time that sees it.</param>
    /// <param name="Entropy">S′, which does not change during it.</param>
    private readonly record struct Rest(int State, int FirstRow, float Entropy);
}
