namespace FastTrr.Programs;

/// <summary>What a processor does to whole vectors of floats.</summary>
internal enum Primitive
{
    /// <summary>The node's number, in every lane.</summary>
    Constant,

    /// <summary>One of the loop's inputs.</summary>
    Input,

    Add, Subtract, Multiply, Divide, FusedMultiplyAdd, Min, Max, Abs, Sqrt, Floor,

    /// <summary>1 where the operand is 0 or more, and otherwise 0.</summary>
    Step,

    /// <summary>The second operand, but 0 wherever the first is 0, even if the second is NaN there.</summary>
    Gate,

    Exp, Log, Sin, Cos, Tanh, Atan,
}

/// <summary>One value of straight-line vector code. Its operands are earlier nodes; an unused one is −1.</summary>
internal readonly record struct Node(
    Primitive Primitive, int First = -1, int Second = -1, int Third = -1, float Number = 0, int Input = -1)
{
    public IEnumerable<int> Operands => new[] { First, Second, Third }.Where(operand => operand >= 0);
}

/// <summary>The nodes of a loop's body. A value that is asked for twice is computed once.</summary>
internal sealed class Graph
{
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> known = [];
    private readonly HashSet<int> switches = [];

    /// <summary>The inputs that are the same in every lane, so that the JIT works on them outside the loop.</summary>
    private readonly HashSet<int> uniform = [];

    public IReadOnlyList<Node> Nodes => nodes;

    public int Constant(double number) => Intern(new Node(Primitive.Constant, Number: (float)number));

    public int Input(int input, bool isSwitch, bool isUniform)
    {
        int node = Intern(new Node(Primitive.Input, Input: input));
        if (isSwitch)
        {
            switches.Add(node);
        }

        if (isUniform)
        {
            uniform.Add(node);
        }

        return node;
    }

    public int Apply(Primitive primitive, int first, int second = -1, int third = -1)
    {
        bool commutes = primitive is Primitive.Add or Primitive.Multiply;
        var node = commutes
            ? new Node(primitive, Math.Min(first, second), Math.Max(first, second))
            : new Node(primitive, first, second, third);
        int position = Intern(node);

        bool isPiecewise = primitive is Primitive.Step or Primitive.Floor or Primitive.Min or Primitive.Max;
        if (isPiecewise || node.Operands.Any(IsSwitch))
        {
            switches.Add(position);
        }

        return position;
    }

    /// <summary>The node for first + ratio · second, in one instruction if at all possible.</summary>
    public int PlusMultiple(int first, double ratio, int second)
    {
        var (primitive, left, right, _, _, _) = nodes[second];
        if (primitive == Primitive.Multiply && ScaledForFree(left, ratio) is int scaledLeft)
        {
            return Apply(Primitive.FusedMultiplyAdd, scaledLeft, right, first);
        }

        if (primitive == Primitive.Multiply && ScaledForFree(right, ratio) is int scaledRight)
        {
            return Apply(Primitive.FusedMultiplyAdd, left, scaledRight, first);
        }

        return (float)ratio switch
        {
            1 => Apply(Primitive.Add, first, second),
            -1 => Apply(Primitive.Subtract, first, second),
            _ => Apply(Primitive.FusedMultiplyAdd, second, Constant(ratio), first),
        };
    }

    /// <summary>Whether a node may be exactly zero over a whole region, and so switch off another factor.</summary>
    public bool IsSwitch(int node) => switches.Contains(node);

    /// <summary>For each node, whether any of some results depends on it.</summary>
    public bool[] NeededFor(IEnumerable<int> results)
    {
        bool[] needed = new bool[nodes.Count];
        var pending = new Stack<int>(results);
        while (pending.TryPop(out int node))
        {
            if (needed[node])
            {
                continue;
            }

            needed[node] = true;
            foreach (int operand in nodes[node].Operands)
            {
                pending.Push(operand);
            }
        }

        return needed;
    }

    /// <summary>A multiple of a node, if it takes no more work in the loop than the node itself.</summary>
    private int? ScaledForFree(int node, double factor)
    {
        if ((float)factor == 1)
        {
            return node;
        }

        if (uniform.Contains(node))
        {
            return Apply(Primitive.Multiply, node, Constant(factor));
        }

        var (primitive, variable, slope, intercept, _, _) = nodes[node];
        if (primitive != Primitive.FusedMultiplyAdd || !IsConstant(slope) || !IsConstant(intercept))
        {
            return null;
        }

        int Scaled(int constant) => Constant(factor * nodes[constant].Number);
        return Apply(Primitive.FusedMultiplyAdd, variable, Scaled(slope), Scaled(intercept));
    }

    private bool IsConstant(int node) => nodes[node].Primitive == Primitive.Constant;

    private int Intern(Node node)
    {
        if (known.TryAdd(node, nodes.Count))
        {
            nodes.Add(node);
        }

        return known[node];
    }
}
