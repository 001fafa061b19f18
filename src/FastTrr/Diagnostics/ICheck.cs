using FastTrr.Input;

namespace FastTrr.Diagnostics;

/// <summary>One reason to doubt a result. <see cref="Checks"/> lists those that apply to a finished one.</summary>
/// <typeparam name="TEvidence">What it looks at.</typeparam>
internal interface ICheck<in TEvidence>
{
    /// <summary>Nothing, if all is well.</summary>
    IEnumerable<Finding> Check(TEvidence evidence);
}
