using System.Globalization;
using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>Turns a formula's text into postfix instructions, by recursive descent.</summary>
internal sealed partial class FormulaParser(string text, string key)
{
    private static readonly Dictionary<string, Operation> Functions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sin"] = Operation.Sin,
        ["cos"] = Operation.Cos,
        ["exp"] = Operation.Exp,
        ["log"] = Operation.Log,
        ["sqrt"] = Operation.Sqrt,
        ["tanh"] = Operation.Tanh,
        ["abs"] = Operation.Abs,
        ["sign"] = Operation.Sign,
        ["floor"] = Operation.Floor,
        ["step"] = Operation.Step,
        ["mod"] = Operation.Mod,
        ["min"] = Operation.Min,
        ["max"] = Operation.Max,
    };

    private readonly List<Instruction> program = [];
    private readonly List<string> variables = [];
    private int position;
    private int nesting;

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][+-]?[0-9]+)?")]
    private static partial Regex NumberPattern { get; }

    /// <summary>Names such as d1.x and c_msd[4] stand as they are; any other goes between backticks.</summary>
    [GeneratedRegex(@"\G(`[^`]+`|[\p{L}_][\w.]*(\[[0-9]+\])*)")]
    private static partial Regex NamePattern { get; }

    public Formula Parse()
    {
        if (text.Length > Limits.FormulaLength)
        {
            throw InputException.At(key, $"the formula is longer than the limit of {Limits.FormulaLength:N0} characters");
        }

        Sum();
        SkipSpace();
        return position == text.Length
            ? new Formula(text, [.. program], [.. variables])
            : throw Fault(text[position] == ',' ? "unexpected ',' (decimals take a point)" : "expected an operator such as '*' (a name with spaces goes in backticks)");
    }

    private void Sum()
    {
        Product();
        while ((Take("+") ? Operation.Add : TakeMinus() ? Operation.Subtract : (Operation?)null) is { } operation)
        {
            Product();
            program.Add(new(operation));
        }
    }

    private void Product()
    {
        Signed();
        while ((Take("*") ? Operation.Multiply : Take("/") ? Operation.Divide : (Operation?)null) is { } operation)
        {
            Signed();
            program.Add(new(operation));
        }
    }

    private void Signed()
    {
        if (nesting++ > Limits.Nesting)
        {
            throw Fault($"the nesting exceeds the limit of {Limits.Nesting} levels");
        }

        if (TakeMinus())
        {
            Signed();
            program.Add(new(Operation.Negate));
        }
        else if (Take("+"))
        {
            Signed();
        }
        else
        {
            Power();
        }

        nesting--;
    }

    private void Power()
    {
        Atom();
        if (!Take("^") && !Take("**"))
        {
            return;
        }

        Signed();
        if (program[^1] == new Instruction(Operation.Number, 2))
        {
            program[^1] = new(Operation.Square);
        }
        else
        {
            program.Add(new(Operation.Power));
        }
    }

    private void Atom()
    {
        if (Take("("))
        {
            Sum();
            Expect(")");
        }
        else if (Take(NumberPattern) is { } number)
        {
            program.Add(new(Operation.Number, double.Parse(number.Replace('d', 'e').Replace('D', 'e'), CultureInfo.InvariantCulture)));
        }
        else if (Take(NamePattern) is not { } name)
        {
            throw Fault("expected a number, a name or '('");
        }
        else if (Take("("))
        {
            Call(name);
        }
        else if (name.Equals("pi", StringComparison.OrdinalIgnoreCase) || name == "π")
        {
            program.Add(new(Operation.Number, Math.PI));
        }
        else
        {
            Variable(name.Trim('`'));
        }
    }

    private void Variable(string name)
    {
        if (!variables.Contains(name))
        {
            variables.Add(name);
        }

        program.Add(new(Operation.Variable, Variable: variables.IndexOf(name)));
    }

    private void Call(string name)
    {
        if (!Functions.TryGetValue(name, out var operation))
        {
            throw InputException.At(key, $"unknown function {Spelling.Quote(name)}{Spelling.Hint(name, Functions.Keys)}");
        }

        var call = new Instruction(operation);
        Sum();
        if (call.Arity == 2)
        {
            Expect(",");
            Sum();
        }

        program.Add(call);
        while (operation is Operation.Min or Operation.Max && Take(","))
        {
            Sum();
            program.Add(call);
        }

        Expect(")");
    }

    private bool TakeMinus() => Take("-") || Take("−");

    private bool Take(string symbol)
    {
        SkipSpace();
        bool found = text.AsSpan(position).StartsWith(symbol, StringComparison.Ordinal);
        position += found ? symbol.Length : 0;
        return found;
    }

    private string? Take(Regex pattern)
    {
        var match = pattern.Match(text, position);
        position += match.Length;
        return match.Success ? match.Value : null;
    }

    private void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw Fault($"expected '{symbol}'");
        }
    }

    private void SkipSpace() => position = text.Length - text.AsSpan(position).TrimStart().Length;

    private InputException Fault(string cause) =>
        InputException.At(key, $"{cause} at character {position + 1} of {Spelling.Quote(text)}");
}
