using FastTrr.Input;

namespace FastTrr.Estimation;

/// <summary>How messages name a response.</summary>
internal static class Notation
{
    /// <summary>χ with the order as its subscript.</summary>
    public static string Chi(int order) => "χ" + string.Concat($"{order}".Select(Subscript));

    /// <summary>Such as χ₃⁽¹⁾.</summary>
    public static string Chi(int order, int harmonic) =>
        $"{Chi(order)}⁽{string.Concat($"{harmonic}".Select(Superscript))}⁾";

    /// <summary>Such as "trr χ₃ of X".</summary>
    public static string Label(Estimator estimator, int order, string observable) =>
        $"{Keyword.Of(estimator)} {Chi(order)} of {Spelling.Printable(observable)}";

    public static string Label(this EstimationPlan plan, CurveKey curve)
    {
        var recipe = plan.Recipes[curve.Recipe];
        return Label(recipe.Estimator, recipe.Order, plan.Observables[curve.Observable]);
    }

    public static char Superscript(char digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'];

    private static char Subscript(char digit) => (char)('₀' + (digit - '0'));
}
