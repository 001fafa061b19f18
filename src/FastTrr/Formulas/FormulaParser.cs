using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>
/// Turns a formula's text into postfix instructions, by recursive descent. Each rule of the grammar is a method:
/// <code>
/// Sum     = Product, then any number of + Product or - Product
/// Product = Signed, then any number of * Signed or / Signed
/// Signed  = - Signed, + Signed or Power
/// Power   = Atom or Atom ^ Signed
/// Atom    = (Sum), a number, a call, pi or a variable
/// </code>
/// </summary>
internal sealed class FormulaParser(string text, string key)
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

    private readonly FormulaScanner scanner = new(text, key);
    private readonly List<Instruction> program = [];
    private readonly List<string> variables = [];
    private int nesting;

    public Formula Parse()
    {
        if (text.Length > Limits.FormulaLength)
        {
            throw InputException.At(
                key,
                $"the formula is longer than the limit of {Limits.FormulaLength:N0} characters");
        }

        Sum();
        scanner.ExpectEnd();
        return new Formula(text, [.. program], [.. variables]);
    }

    private void Sum()
    {
        Product();
        while (TakeAddOrSubtract() is Operation operation)
        {
            Product();
            Emit(operation);
        }
    }

    private void Product()
    {
        Signed();
        while (TakeMultiplyOrDivide() is Operation operation)
        {
            Signed();
            Emit(operation);
        }
    }

    private void Signed()
    {
        // Every cycle of the grammar passes through here, so this one count bounds the recursion.
        if (nesting > Limits.Nesting)
        {
            throw scanner.Fault($"the nesting exceeds the limit of {Limits.Nesting} levels");
        }

        nesting++;
        if (scanner.TakeMinus())
        {
            Signed();
            Emit(Operation.Negate);
        }
        else if (scanner.Take("+"))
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
        if (!scanner.Take("^") && !scanner.Take("**"))
        {
            return;
        }

        Signed();
        bool exponentIsTwo = program[^1] == Instruction.Constant(2);
        if (exponentIsTwo)
        {
            // Squares are common, and one multiplication is much cheaper than a general power.
            program[^1] = new Instruction(Operation.Square);
        }
        else
        {
            Emit(Operation.Power);
        }
    }

    private void Atom()
    {
        if (scanner.Take("("))
        {
            Sum();
            scanner.Expect(")");
        }
        else if (scanner.TakeNumber() is double number)
        {
            program.Add(Instruction.Constant(number));
        }
        else if (scanner.TakeName() is string name)
        {
            Named(name);
        }
        else
        {
            throw scanner.Fault("expected a number, a name or '('");
        }
    }

    private void Named(string name)
    {
        if (scanner.Take("("))
        {
            Call(name);
        }
        else if (name.Equals("pi", StringComparison.OrdinalIgnoreCase) || name == "π")
        {
            program.Add(Instruction.Constant(Math.PI));
        }
        else
        {
            Variable(name.Trim('`'));
        }
    }

    private void Call(string name)
    {
        if (!Functions.TryGetValue(name, out Operation operation))
        {
            string hint = Spelling.Hint(name, Functions.Keys);
            throw InputException.At(key, $"unknown function {Spelling.Quote(name)}{hint}");
        }

        var call = new Instruction(operation);
        Sum();
        if (call.Arity == 2)
        {
            scanner.Expect(",");
            Sum();
        }

        program.Add(call);

        // min(a, b, c) is min(min(a, b), c).
        bool takesMore = operation is Operation.Min or Operation.Max;
        while (takesMore && scanner.Take(","))
        {
            Sum();
            program.Add(call);
        }

        scanner.Expect(")");
    }

    private void Variable(string name)
    {
        if (!variables.Contains(name))
        {
            variables.Add(name);
        }

        program.Add(new Instruction(Operation.Variable, Variable: variables.IndexOf(name)));
    }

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

    private void Emit(Operation operation) => program.Add(new Instruction(operation));
}
