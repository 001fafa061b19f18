namespace FastTrr.Formulas;

/// <summary>An arithmetic expression in named variables.</summary>
internal sealed class Formula
{
    private readonly Instruction[] program;
    private readonly int depth;

    public Formula(string text, Instruction[] program, string[] variables)
    {
        (Text, this.program, Variables) = (text, program, variables);
        int height = 0;
        depth = program.Max(instruction => height += 1 - instruction.Arity);
    }

    public string Text { get; }

    /// <summary>The names that the formula uses, in the order in which evaluation expects their values.</summary>
    public IReadOnlyList<string> Variables { get; }

    public int Length => program.Length;

    public static Formula Parse(string text, string key) => new FormulaParser(text, key).Parse();

    public double Evaluate(params ReadOnlySpan<double> values)
    {
        Span<double> stack = stackalloc double[depth + 1];
        int top = 0;
        foreach (var instruction in program)
        {
            top -= instruction.Arity;
            stack[top] = instruction.Operation == Operation.Variable
                ? values[instruction.Variable]
                : instruction.Apply(stack[top], stack[top + 1]);
            top++;
        }

        return stack[0];
    }

    /// <summary>What the formula can do while its only variable runs from one value to another.</summary>
    public Enclosure Enclose(double from, double to)
    {
        Span<Enclosure> stack = stackalloc Enclosure[depth + 1];
        int top = 0;
        foreach (var instruction in program)
        {
            top -= instruction.Arity;
            stack[top] = instruction.Operation switch
            {
                Operation.Variable => new Enclosure(from, to),
                Operation.Number => new Enclosure(instruction.Number, instruction.Number),
                _ => Enclosure.Apply(instruction, stack[top], stack[top + instruction.Arity - 1]),
            };
            top++;
        }

        return stack[0];
    }
}
