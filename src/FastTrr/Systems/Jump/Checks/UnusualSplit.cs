using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Systems.Jump.Checks;

/// <summary>Notices the first split outside 0 to 1, which is allowed but is probably a mistake.</summary>
internal static class UnusualSplit
{
    public static IEnumerable<Finding> Check(Network network) => network.Transitions
        .Where(transition => transition.Split is < 0 or > 1)
        .Take(1)
        .Select(odd => new Finding(
            Invariant($"The split of {odd.From} → {odd.To} is {odd.Split}."),
            Remedy: "A share of the drive is usually from 0 to 1."));
}
