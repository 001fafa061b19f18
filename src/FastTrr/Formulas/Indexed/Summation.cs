namespace FastTrr.Formulas.Indexed;

/// <summary>
/// One sum of a formula, with its term written once. A sum that lies inside another has a total for each value of
/// the outer indices that it uses. The formula as a whole is such a sum too, with one term for each of its results.
/// </summary>
/// <param name="Entries">The term, step by step. Each step uses only earlier ones, and none is repeated.</param>
/// <param name="Value">The entry that is the term's value.</param>
/// <param name="Targets">For each term, the total that it adds to.</param>
/// <param name="Totals">The number of totals.</param>
internal sealed record Summation(IReadOnlyList<Entry> Entries, int Value, int[] Targets, int Totals)
{
    public int Terms => Targets.Length;
}

/// <summary>One step in the term of a sum.</summary>
internal abstract record Entry
{
    /// <summary>A number that depends on the indices at most: one value for all terms, or one for each.</summary>
    internal sealed record Numbers(double[] Values) : Entry
    {
        public double At(int term) => Values[Values.Length == 1 ? 0 : term];
    }

    /// <summary>For each term, an element of one of the scope's arrays.</summary>
    internal sealed record Variable(int Array, int[] Elements) : Entry;

    /// <summary>For each term, one of the totals of an earlier sum.</summary>
    internal sealed record Subtotal(int Sum, int[] Totals) : Entry;

    /// <summary>An operation on earlier entries. One that takes a single value names it twice.</summary>
    internal sealed record Applied(Operation Operation, int Left, int Right) : Entry;
}
