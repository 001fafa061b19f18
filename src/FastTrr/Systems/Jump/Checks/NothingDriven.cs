using FastTrr.Input;

namespace FastTrr.Systems.Jump.Checks;

/// <summary>Notices a drive that changes no rate.</summary>
internal static class NothingDriven
{
    public static IEnumerable<Finding> Check(double largestKick)
    {
        if (largestKick == 0)
        {
            yield return new Finding(
                "Nothing is driven: the protocol is zero, or no jump changes the potential or does work. "
                + "Every response is zero.");
        }
    }
}
