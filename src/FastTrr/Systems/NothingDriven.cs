using FastTrr.Input;

namespace FastTrr.Systems;

/// <summary>Notices a drive that changes nothing.</summary>
internal static class NothingDriven
{
    /// <param name="fluxSize">The usual size of S′.</param>
    /// <param name="otherCause">How a perturbation of this kind of system can be void.</param>
    public static IEnumerable<Finding> Check(double fluxSize, string otherCause)
    {
        if (fluxSize == 0)
        {
            yield return new Finding(
                $"Nothing is driven: the protocol is zero, or {otherCause}. Every response is zero.");
        }
    }
}
