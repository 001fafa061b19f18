namespace FastTrr.IO.Studies;

/// <summary>What a command line changes in a study file.</summary>
/// <param name="RunKeys">Values by their keys in <c>[run]</c>.</param>
/// <param name="Parameters">Texts of the form NAME=VALUE.</param>
internal sealed record Overrides(IReadOnlyDictionary<string, string> RunKeys, IReadOnlyList<string> Parameters)
{
    public static Overrides None { get; } = new(new Dictionary<string, string>(), []);

    public DriveNeed Drive { get; init; } = DriveNeed.Required;
}

/// <summary>Whether a command needs a study's protocol and times.</summary>
internal enum DriveNeed
{
    Required,

    /// <summary>They are read if the study has an end.</summary>
    Optional,

    /// <summary>A spectrum has its own.</summary>
    Unused,
}
