using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>
/// Turns a formula's text into a tree, by recursive descent. Each rule of the grammar is a method:
/// <code>
/// Sum     = Product, then any number of + Product or - Product
/// Product = Signed, then any number of * Signed or / Signed
/// Signed  = - Signed, + Signed or Power
/// Power   = Atom or Atom ^ Signed
/// Atom    = (Sum), a number, a call, pi or a name
/// </code>
/// A model's formulas also have the atoms name[Sum, …] and sum(Sum for name in Sum:Sum …).
/// </summary>
/// <param name="text">The formula.</param>
/// <param name="key">The key that holds it, for messages.</param>
/// <param name="hasIndices">Whether it is a model's. Otherwise brackets and dots belong to a column's name.</param>
internal sealed class FormulaParser(string text, string key, bool hasIndices)
{
    private static readonly Dictionary<string, Operation> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sin"] = Operation.Sin,
        ["cos"] = Operation.Cos,
        ["tan"] = Operation.Tan,
        ["atan"] = Operation.Atan,
        ["atan2"] = Operation.Atan2,
        ["exp"] = Operation.Exp,
        ["log"] = Operation.Log,
        ["sqrt"] = Operation.Sqrt,
        ["sinh"] = Operation.Sinh,
        ["cosh"] = Operation.Cosh,
        ["tanh"] = Operation.Tanh,
        ["abs"] = Operation.Abs,
        ["sign"] = Operation.Sign,
        ["floor"] = Operation.Floor,
        ["step"] = Operation.Step,
        ["mod"] = Operation.Mod,
        ["min"] = Operation.Min,
        ["max"] = Operation.Max,
    };

    private readonly FormulaScanner scanner = new(text, key);
    private int nesting;

    public Syntax Parse()
    {
        if (text.Length > Limits.FormulaLength)
        {
            throw InputException.At(
                key,
                $"the formula is longer than the limit of {Limits.FormulaLength:N0} characters");
        }

        Syntax formula = Sum();
        scanner.ExpectEnd();
        return formula;
    }

    /// <summary>Whether a formula reads this name as the number π.</summary>
    public static bool IsPi(string name) => name.Equals("pi", StringComparison.OrdinalIgnoreCase) || name == "π";

    private static Syntax ChainOf(Func<Syntax> operand, Func<Operation?> takeOperator)
    {
        Syntax first = operand();
        List<Syntax.Link> links = [];
        while (takeOperator() is Operation operation)
        {
            links.Add(new Syntax.Link(operation, operand()));
        }

        return links.Count == 0 ? first : new Syntax.Chain(first, [.. links]);
    }

    private Syntax Sum() => ChainOf(Product, TakeAddOrSubtract);

    private Syntax Product() => ChainOf(Signed, TakeMultiplyOrDivide);

    private Syntax Signed()
    {
        // Every cycle of the grammar passes through here, so this one count bounds the recursion.
        if (nesting > Limits.Nesting)
        {
            throw scanner.Fault($"the nesting exceeds the limit of {Limits.Nesting} levels");
        }

        nesting++;
        Syntax signed = SignAndPower();
        nesting--;
        return signed;
    }

    private Syntax SignAndPower()
    {
        if (scanner.TakeMinus())
        {
            return new Syntax.Call(Operation.Negate, Signed());
        }

        return scanner.Take("+") ? Signed() : Power();
    }

    private Syntax Power()
    {
        Syntax atom = Atom();
        if (!scanner.Take("^") && !scanner.Take("**"))
        {
            return atom;
        }

        // Squares are common, and one multiplication is much cheaper than a general power.
        Syntax exponent = Signed();
        return exponent == new Syntax.Number(2)
            ? new Syntax.Call(Operation.Square, atom)
            : new Syntax.Chain(atom, [new Syntax.Link(Operation.Power, exponent)]);
    }

    private Syntax Atom()
    {
        if (scanner.Take("("))
        {
            Syntax inside = Sum();
            scanner.Expect(")");
            return inside;
        }

        if (scanner.TakeNumber() is double number)
        {
            return new Syntax.Number(number);
        }

        return Named(TakeName() ?? throw scanner.Fault("expected a number, a name or '('"));
    }

    private Syntax Named(string name)
    {
        if (scanner.Take("("))
        {
            bool isSum = hasIndices && name.Equals("sum", StringComparison.OrdinalIgnoreCase);
            Syntax call = isSum ? SumOverIndices() : Call(name);
            scanner.Expect(")");
            return call;
        }

        return IsPi(name) ? new Syntax.Number(Math.PI) : new Syntax.Name(name.Trim('`'), Indices());
    }

    private Syntax[] Indices()
    {
        if (!hasIndices || !scanner.Take("["))
        {
            return [];
        }

        List<Syntax> indices = [Sum()];
        while (scanner.Take(","))
        {
            indices.Add(Sum());
        }

        scanner.Expect("]");
        return [.. indices];
    }

    private Syntax.Sum SumOverIndices()
    {
        int start = scanner.Position;
        Syntax term = Sum();
        scanner.Expect("for");
        List<Syntax.IndexRange> ranges = [IndexRange()];
        while (scanner.Take("for"))
        {
            ranges.Add(IndexRange());
        }

        return new Syntax.Sum(term, [.. ranges], text[start..scanner.Position]);
    }

    private Syntax.IndexRange IndexRange()
    {
        string index = TakeName() ?? throw scanner.Fault("expected an index, as in 'for i in 1:n'");
        scanner.Expect("in");
        Syntax first = Sum();
        scanner.Expect(":");
        return new Syntax.IndexRange(index, first, Last: Sum());
    }

    private Syntax Call(string name)
    {
        if (!Functions.TryGetValue(name, out Operation operation))
        {
            string hint = Spelling.Hint(name, Functions.Keys);
            throw InputException.At(key, $"unknown function {Spelling.Quote(name)}{hint}");
        }

        Syntax first = Sum();
        if (new Instruction(operation).Arity == 1)
        {
            return new Syntax.Call(operation, first);
        }

        scanner.Expect(",");
        List<Syntax.Link> links = [new(operation, Sum())];

        // min(a, b, c) is min(min(a, b), c).
        bool takesMore = operation is Operation.Min or Operation.Max;
        while (takesMore && scanner.Take(","))
        {
            links.Add(new Syntax.Link(operation, Sum()));
        }

        return new Syntax.Chain(first, [.. links]);
    }

    private string? TakeName() => hasIndices ? scanner.TakePlainName() : scanner.TakeName();

    private Operation? TakeAddOrSubtract()
    {
        if (scanner.Take("+"))
        {
            return Operation.Add;
        }

        return scanner.TakeMinus() ? Operation.Subtract : null;
    }

    private Operation? TakeMultiplyOrDivide()
    {
        if (scanner.Take("*"))
        {
            return Operation.Multiply;
        }

        return scanner.Take("/") ? Operation.Divide : null;
    }
}
