namespace FastTrr.Formulas.Indexed;

/// <summary>The names that a model's formula may use.</summary>
/// <param name="Parameters">Numbers.</param>
/// <param name="Variables">What changes. A formula refers to each by its position in this list.</param>
/// <param name="Excluded">Names that a user may well try, each with the reason why it is not allowed here.</param>
internal sealed record Scope(
    Parameters Parameters,
    IReadOnlyList<VariableArray> Variables,
    IReadOnlyDictionary<string, string>? Excluded = null)
{
    public const string WhyNotTime = "only perturbation.protocol may depend on the time t";
}
