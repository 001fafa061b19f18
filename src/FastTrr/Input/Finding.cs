namespace FastTrr.Input;

/// <summary>What a check noticed: something that is allowed, but gives reason to doubt the numbers.</summary>
/// <param name="Observation">What was seen, as whole sentences.</param>
/// <param name="Remedy">What the user can do about it, if anything.</param>
internal sealed record Finding(string Observation, string? Remedy = null)
{
    /// <summary>Whether it only tells how to get more, and casts no doubt.</summary>
    public bool IsAdvice { get; init; }

    /// <summary>The findings that cast doubt, as a result lists them.</summary>
    public static string[] Warnings(IEnumerable<Finding> findings) =>
        [.. findings.Where(finding => !finding.IsAdvice).Select(finding => finding.ToString())];

    /// <summary>The others.</summary>
    public static string[] Advice(IEnumerable<Finding> findings) =>
        [.. findings.Where(finding => finding.IsAdvice).Select(finding => finding.ToString())];

    /// <summary>The finding as a warning is worded.</summary>
    public override string ToString() => Remedy is null ? Observation : $"{Observation} {Remedy}";
}
