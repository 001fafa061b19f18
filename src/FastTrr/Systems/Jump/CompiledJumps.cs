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
    public IJumpSampler CreateSampler(int vectorWidth, Func<int, IPathListener>? listenerOfSetup) => vectorWidth switch
    {
        512 => new JumpSampler<V512>(Tables, weights, listenerOfSetup),
        256 => new JumpSampler<V256>(Tables, weights, listenerOfSetup),
        _ => new JumpSampler<V128>(Tables, weights, listenerOfSetup),
    };

    public IPathTracer CreateTracer(int vectorWidth, PathRequest request) => new JumpTracer(this, vectorWidth, request);
}
