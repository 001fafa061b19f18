using FastTrr.Estimation;
using FastTrr.Sampling.Paths;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;

namespace FastTrr.Sampling;

/// <summary>A study that is ready to be sampled. Building it finds every fault that only a simulation has.</summary>
internal sealed class CompiledStudy
{
    private readonly PathWeightTables? weights;

    public CompiledStudy(Study study)
    {
        Tables = new JumpTables(study, EstimationPlan.For(study));
        weights = Plan.WeighsPaths ? new PathWeightTables(Tables) : null;
    }

    public JumpTables Tables { get; }

    public Study Study => Tables.Study;

    public EstimationPlan Plan => Tables.Plan;

    /// <summary>The cost of a sample in rounds of one setup, counting its start as one.</summary>
    public double Cost => (1 + Tables.RoundsPerSample) * Plan.Epsilons.Count;

    public IBlockSampler CreateSampler(int vectorWidth, Func<int, IPathListener>? listenerOfSetup = null) => vectorWidth switch
    {
        512 => new JumpSampler<V512>(Tables, weights, listenerOfSetup),
        256 => new JumpSampler<V256>(Tables, weights, listenerOfSetup),
        _ => new JumpSampler<V128>(Tables, weights, listenerOfSetup),
    };
}
