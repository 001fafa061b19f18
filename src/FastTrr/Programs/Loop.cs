namespace FastTrr.Programs;

/// <summary>
/// One piece of straight-line vector code, which is run over all lanes in each of some passes.
/// A pass reads all of its inputs first, and then makes its stores in order.
/// </summary>
internal sealed class Loop(int passes)
{
    public int Passes => passes;

    public Graph Graph { get; } = new();

    public List<LoopInput> Inputs { get; } = [];

    public List<LoopStore> Stores { get; } = [];

    /// <summary>The rows that the stores depend on.</summary>
    public IEnumerable<Rows> RowsRead()
    {
        bool[] needed = Graph.NeededFor(Stores.Select(store => store.Node));
        return Graph.Nodes
            .Where((node, position) => needed[position] && node.Primitive == Primitive.Input)
            .Select(node => Inputs[node.Input].Source?.Rows)
            .OfType<Rows>();
    }

    /// <summary>What some rows hold when the pass starts.</summary>
    public Term Load(Selection source)
    {
        var rows = source.Rows;
        if (rows.Unit == 0)
        {
            return 0;
        }

        return new Term(rows.Origin, rows.Unit, Graph, AddInput(new LoopInput(source, null), rows.HoldsSwitch));
    }

    /// <summary>A number that differs from pass to pass.</summary>
    public Term Tabulate(double[] values)
    {
        double unit = values.Max(Math.Abs);
        float[] numbers = Array.ConvertAll(values, value => (float)(value / unit));
        return new Term(0, unit, Graph, AddInput(new LoopInput(null, numbers), isSwitch: numbers.Contains(0)));
    }

    public void Store(Selection target, Term value, bool adds)
    {
        var rows = target.Rows;
        if (rows.Unit == 0 && !value.IsZero)
        {
            // A large constant part would cost the floats their digits.
            bool keepsOffsetApart = !adds && !value.IsConstant;
            rows.Origin = keepsOffsetApart ? value.Offset : 0;
            rows.Unit = (value - rows.Origin).Size;
        }

        Term fromOrigin = adds ? value : value - rows.Origin;
        int node = (fromOrigin.IsZero ? 0 : fromOrigin / rows.Unit).ToNode(Graph);
        rows.HoldsSwitch |= rows.Bank == Bank.Scratch && Graph.IsSwitch(node);
        Stores.Add(new LoopStore(target, node, adds));
    }

    private int AddInput(LoopInput input, bool isSwitch)
    {
        if (!Inputs.Contains(input))
        {
            Inputs.Add(input);
        }

        bool isUniform = input.Source is not { } source || source.Rows.IsUniform;
        return Graph.Input(Inputs.IndexOf(input), isSwitch, isUniform);
    }
}

/// <summary>Either rows, or a number for each pass.</summary>
internal sealed record LoopInput(Selection? Source, float[]? Numbers);

/// <summary>A node that replaces what some rows hold, or adds to it.</summary>
internal sealed record LoopStore(Selection Target, int Node, bool Adds);
