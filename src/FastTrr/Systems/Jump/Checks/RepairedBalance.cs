using FastTrr.Input;

namespace FastTrr.Systems.Jump.Checks;

/// <summary>Reports rates that were moved to restore detailed balance.</summary>
internal static class RepairedBalance
{
    public static IEnumerable<Finding> Check(Network network)
    {
        if (network.Notice is { } repair)
        {
            yield return new Finding(repair);
        }
    }
}
