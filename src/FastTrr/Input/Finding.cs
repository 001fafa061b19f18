namespace FastTrr.Input;

/// <summary>What a check noticed: something that is allowed, but gives reason to doubt the numbers.</summary>
/// <param name="Observation">What was seen, as whole sentences.</param>
/// <param name="Remedy">What the user can do about it, if anything.</param>
internal sealed record Finding(string Observation, string? Remedy = null)
{
    /// <summary>The finding as a warning is worded.</summary>
    public override string ToString() => Remedy is null ? Observation : $"{Observation} {Remedy}";
}
