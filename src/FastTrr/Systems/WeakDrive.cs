using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Systems;

/// <summary>Notices setups whose rates are too close for the kernel to tell them apart well.</summary>
internal static class WeakDrive
{
    /// <summary>Rates are kept to about 1e-7 of themselves, so a smaller change has fewer than three digits.</summary>
    private const double SmallestChange = 1e-4;

    public static IEnumerable<Finding> Check(Study study, double largestKick)
    {
        double change = study.Settings.Epsilon * largestKick;
        bool takesDifferences = study.Plan.Epsilons.Count > 1;
        if (takesDifferences && change > 0 && change < SmallestChange)
        {
            yield return new Finding(
                Invariant($"The drive changes no rate by more than {change:g2} of itself, ")
                + "which 32-bit lanes resolve poorly.",
                Remedy: "Raise epsilon.");
        }
    }
}
