using FastTrr.Input;
using FastTrr.Results;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>Notices too few blocks for a good standard error.</summary>
internal sealed class FewBlocks : ICheck<EstimateSet>
{
    private const int Enough = 2 * EventCensus.FewestEvents;

    public IEnumerable<Finding> Check(EstimateSet evidence)
    {
        long blocks = evidence.Totals.Blocks;
        if (blocks >= Enough)
        {
            yield break;
        }

        string count = Spelling.Count(blocks, "independent block");
        string quality = blocks < 2 ? "unknown" : "rough";
        yield return new Finding($"With only {count} of samples, the standard errors are {quality}.");
    }
}
