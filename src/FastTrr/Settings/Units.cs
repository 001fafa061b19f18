namespace FastTrr.Settings;

/// <summary>What figures write on their axes. Nothing is converted, and no number depends on them.</summary>
/// <param name="Time">Empty if it is not known.</param>
/// <param name="Observables">By name, for those whose unit is known.</param>
internal sealed record Units(string Time, IReadOnlyDictionary<string, string> Observables)
{
    public static Units None { get; } = new("", new Dictionary<string, string>());

    /// <summary>Empty if it is not known.</summary>
    public string Of(string observable) => Observables.GetValueOrDefault(observable, "");
}
