namespace FastTrr.Formulas;

/// <summary>A formula as the tree that the parser found. It is no deeper than the formula's nesting.</summary>
internal abstract record Syntax
{
    private IEnumerable<Syntax> Children => this switch
    {
        Name name => name.Indices,
        Call call => [call.Argument],
        Chain chain => [chain.First, .. chain.Links.Select(link => link.Operand)],
        Sum sum => [sum.Term, .. sum.Ranges.SelectMany(range => new[] { range.First, range.Last })],
        _ => [],
    };

    /// <summary>This part of the tree, and all that lies below it.</summary>
    public IEnumerable<Syntax> Parts => Children.SelectMany(child => child.Parts).Prepend(this);

    /// <summary>The names that occur, each once, from left to right.</summary>
    public IEnumerable<string> Names => Parts.OfType<Name>().Select(name => name.Text).Distinct();

    internal sealed record Number(double Value) : Syntax;

    /// <summary>A parameter, an index or a variable. An element of an array has indices.</summary>
    internal sealed record Name(string Text, Syntax[] Indices) : Syntax;

    /// <summary>An operation on one value.</summary>
    internal sealed record Call(Operation Operation, Syntax Argument) : Syntax;

    /// <summary>Operations on two values, applied from left to right, as in a − b + c or min(a, b, c).</summary>
    internal sealed record Chain(Syntax First, Link[] Links) : Syntax;

    /// <summary>A sum over indices. Its text tells whether two sums are the same.</summary>
    internal sealed record Sum(Syntax Term, IndexRange[] Ranges, string Text) : Syntax;

    internal sealed record Link(Operation Operation, Syntax Operand);

    /// <summary>"for i in first:last", with both ends included.</summary>
    internal sealed record IndexRange(string Index, Syntax First, Syntax Last);
}
