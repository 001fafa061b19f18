using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Paths;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump;

/// <summary>A jump study as the tables that its kernel reads.</summary>
internal sealed class CompiledJumps : ICompiledSystem
{
    /// <summary>Tables of up to 4 MB are cheap enough to make again for each setup.</summary>
    private const int MostCopiedFloats = 1 << 20;

    private readonly SetupGroup[] groups;
    private readonly PathWeightTables? weights;

    public CompiledJumps(Study study)
    {
        var plan = study.Plan;
        Tables = new JumpTables(study);
        groups = study.Settings.Coupling == Coupling.Common
            ? [new SetupGroup(First: 0, plan.Epsilons.Count, Tables)]
            : [.. Enumerable.Range(0, plan.Epsilons.Count).Select(Alone)];
        weights = plan.WeighsPaths ? new PathWeightTables(TablesOf(plan.Undriven)) : null;

        // A round of one setup is the unit of work, and a sample's start counts as one.
        double work = (1 + Tables.RoundsPerSample) * plan.Epsilons.Count;
        Cost = new SampleCost(work, Tables.RoundsPerSample, Lanes.Count);
    }

    /// <summary>With clocks that are fast enough for every setup.</summary>
    public JumpTables Tables { get; }

    /// <summary>On those clocks. Independent setups with clocks of their own take less.</summary>
    public SampleCost Cost { get; }

    /// <summary>Those that a setup's paths are drawn from.</summary>
    public JumpTables TablesOf(int setup) => groups.First(group => group.Holds(setup)).Tables;

    public IBlockSampler CreateSampler(int vectorWidth) => CreateSampler(vectorWidth, listenerOfSetup: null);

    /// <summary>A sampler that also tells a listener of each setup's paths.</summary>
    public IJumpSampler CreateSampler(int vectorWidth, Func<int, IPathListener>? listenerOfSetup)
    {
        IJumpSampler[] samplers = [.. groups.Select(group => CreateSampler(group, vectorWidth, listenerOfSetup))];
        return samplers is [var only] ? only : new IndependentSampler(samplers);
    }

    public IPathTracer CreateTracer(int vectorWidth, PathRequest request) => new JumpTracer(this, vectorWidth, request);

    private static IJumpSampler CreateSampler<V>(
        SetupGroup group, PathWeightTally? pathWeights, Func<int, IPathListener>? listenerOfSetup)
        where V : unmanaged, ISimd<V>
    {
        bool slotsFitInRegisters = group.Tables.Edges.Length <= V.TableSize;
        return slotsFitInRegisters
            ? new JumpSampler<V, RegisterSlots<V>>(group, pathWeights, listenerOfSetup)
            : new JumpSampler<V, MemorySlots<V>>(group, pathWeights, listenerOfSetup);
    }

    private IJumpSampler CreateSampler(SetupGroup group, int vectorWidth, Func<int, IPathListener>? listenerOfSetup)
    {
        var pathWeights = weights is not null && group.Holds(Tables.Plan.Undriven)
            ? new PathWeightTally(group.Tables, weights, vectorWidth)
            : null;
        return vectorWidth switch
        {
            512 => CreateSampler<V512>(group, pathWeights, listenerOfSetup),
            256 => CreateSampler<V256>(group, pathWeights, listenerOfSetup),
            _ => CreateSampler<V128>(group, pathWeights, listenerOfSetup),
        };
    }

    /// <summary>On the strongest setup's clocks, a weak one would refuse most of the jumps that it proposes.</summary>
    private SetupGroup Alone(int setup)
    {
        bool affordsOwnClocks = Tables.Records.Length <= MostCopiedFloats;
        return new SetupGroup(setup, Size: 1, affordsOwnClocks ? Tables.ForSetup(setup) : Tables);
    }
}
