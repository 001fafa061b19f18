using FastTrr.Estimation;

namespace FastTrr.Systems.Jump;

/// <summary>Runs a block in one setup after another, each with its own sampler.</summary>
internal sealed class IndependentSampler(IJumpSampler[] ofSetups) : IJumpSampler
{
    public long Rounds => ofSetups.Sum(sampler => sampler.Rounds);

    public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
    {
        foreach (var sampler in ofSetups)
        {
            sampler.Sample(block, samples, averages, cancellation);
        }
    }
}
