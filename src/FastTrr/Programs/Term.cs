namespace FastTrr.Programs;

/// <summary>
/// A quantity in every lane, in the study's own units. Arithmetic on terms writes the vector code that computes it.
/// </summary>
/// <remarks>
/// A term is Offset + Factor · node. The two constants are doubles and are folded as the code is written, so only
/// their ratios ever become floats. The nodes thus stay near 1, even for energies of 1e-21 J.
/// </remarks>
/// <param name="Offset">The constant part.</param>
/// <param name="Factor">What the node is multiplied with.</param>
/// <param name="Graph">The code that holds the node; null for a constant.</param>
/// <param name="Node">The node's position in it.</param>
internal readonly record struct Term(double Offset, double Factor = 0, Graph? Graph = null, int Node = -1)
{
    /// <summary>
    /// A sum takes its left part's factor, which then suffers no rounding, unless that is this much smaller.
    /// </summary>
    private const double LargestRatio = 4096;

    public bool IsConstant => Graph is null;

    public bool IsZero => IsConstant && Offset == 0;

    /// <summary>Its order of magnitude, given that nodes are near 1.</summary>
    public double Size => Math.Max(Math.Abs(Offset), Math.Abs(Factor));

    public static implicit operator Term(double constant) => new(constant);

    public static Term operator -(Term a) => a.Times(-1);

    public static Term operator -(Term a, Term b) => a + -b;

    public static Term operator +(Term a, Term b) =>
        !a.IsConstant && Math.Abs(b.Factor / a.Factor) > LargestRatio ? SumInUnitOf(b, a) : SumInUnitOf(a, b);

    /// <summary>The sum with the factor of the first part. The second is scaled within a fused multiply-add.</summary>
    public static Term SumInUnitOf(Term a, Term b)
    {
        double offset = a.Offset + b.Offset;
        if (b.Graph is null)
        {
            return a with { Offset = offset };
        }

        if (a.Graph is null)
        {
            return b with { Offset = offset };
        }

        if (a.Node == b.Node)
        {
            double factor = a.Factor + b.Factor;
            return factor == 0 ? offset : new Term(offset, factor, a.Graph, a.Node);
        }

        return new Term(offset, a.Factor, a.Graph, a.Graph.PlusMultiple(a.Node, b.Factor / a.Factor, b.Node));
    }

    public static Term operator *(Term a, Term b)
    {
        if (a.Graph is not { } graph)
        {
            return b.Times(a.Offset);
        }

        if (b.IsConstant)
        {
            return a.Times(b.Offset);
        }

        Term left = a.WithoutOffset();
        Term right = b.WithoutOffset();
        int product = graph.Apply(Primitive.Multiply, left.Node, right.Node);

        // Zero times anything is zero, so that step(x) switches off a factor that makes no sense for x < 0.
        foreach (int factor in new[] { left.Node, right.Node }.Distinct().Where(graph.IsSwitch))
        {
            product = graph.Apply(Primitive.Gate, factor, product);
        }

        return new Term(0, left.Factor * right.Factor, graph, product);
    }

    public static Term operator /(Term a, Term b)
    {
        if (b.Graph is not { } graph)
        {
            return a with { Offset = a.Offset / b.Offset, Factor = a.IsConstant ? 0 : a.Factor / b.Offset };
        }

        // One reciprocal serves the quotient and its derivatives.
        Term divisor = b.WithoutOffset();
        int reciprocal = graph.Apply(Primitive.Divide, graph.Constant(1), divisor.Node);
        return a * new Term(0, 1 / divisor.Factor, graph, reciprocal);
    }

    /// <summary>The same quantity as a multiple of one node.</summary>
    public Term WithoutOffset()
    {
        if (Graph is null || Offset == 0)
        {
            return this;
        }

        double unit = Math.Abs(Offset) > Math.Abs(Factor) ? Offset : Factor;
        return new Term(0, unit, Graph, (this / unit).ToNode(Graph));
    }

    /// <summary>The same quantity as a positive multiple of one node, which therefore has its sign.</summary>
    public Term WithPositiveFactor()
    {
        Term plain = WithoutOffset();
        if (Graph is null || plain.Factor > 0)
        {
            return plain;
        }

        return new Term(0, -plain.Factor, Graph, (plain / -plain.Factor).ToNode(Graph));
    }

    /// <summary>A node that holds the quantity itself, as a float.</summary>
    public int ToNode(Graph graph)
    {
        if (IsConstant)
        {
            return graph.Constant(Offset);
        }

        if (Offset != 0)
        {
            return graph.PlusMultiple(graph.Constant(Offset), Factor, Node);
        }

        return (float)Factor == 1 ? Node : graph.Apply(Primitive.Multiply, Node, graph.Constant(Factor));
    }

    private Term Times(double constant)
    {
        if (constant == 0 || IsZero)
        {
            return 0;
        }

        return IsConstant ? Offset * constant : new Term(Offset * constant, Factor * constant, Graph, Node);
    }
}
