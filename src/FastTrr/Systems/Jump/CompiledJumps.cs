using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Paths;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump;

/// <summary>A jump study as the tables that its kernel reads.</summary>
internal sealed class CompiledJumps : ICompiledSystem
{
    private readonly PathWeightTables? weights;

    public CompiledJumps(Study study)
    {
        Tables = new JumpTables(study);
        weights = study.Plan.WeighsPaths ? new PathWeightTables(Tables) : null;

        // A round of one setup is the unit of work, and a sample's start counts as one.
        double work = (1 + Tables.RoundsPerSample) * study.Plan.Epsilons.Count;
        Cost = new SampleCost(work, Tables.RoundsPerSample, Lanes.Count);
    }

    public JumpTables Tables { get; }

    public SampleCost Cost { get; }

    public IBlockSampler CreateSampler(int vectorWidth) => CreateSampler(vectorWidth, listenerOfSetup: null);

    /// <summary>A sampler that also tells a listener of each setup's paths.</summary>
    public IJumpSampler CreateSampler(int vectorWidth, Func<int, IPathListener>? listenerOfSetup)
    {
        var pathWeights = weights is null ? null : new PathWeightTally(Tables, weights, vectorWidth);
        return vectorWidth switch
        {
            512 => CreateSampler<V512>(pathWeights, listenerOfSetup),
            256 => CreateSampler<V256>(pathWeights, listenerOfSetup),
            _ => CreateSampler<V128>(pathWeights, listenerOfSetup),
        };
    }

    public IPathTracer CreateTracer(int vectorWidth, PathRequest request) => new JumpTracer(this, vectorWidth, request);

    private IJumpSampler CreateSampler<V>(PathWeightTally? pathWeights, Func<int, IPathListener>? listenerOfSetup)
        where V : unmanaged, ISimd<V>
    {
        bool slotsFitInRegisters = Tables.Edges.Length <= V.TableSize;
        return slotsFitInRegisters
            ? new JumpSampler<V, RegisterSlots<V>>(Tables, pathWeights, listenerOfSetup)
            : new JumpSampler<V, MemorySlots<V>>(Tables, pathWeights, listenerOfSetup);
    }
}
