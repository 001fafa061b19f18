using System.Runtime.CompilerServices;
using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>An arithmetic expression in named variables.</summary>
internal sealed class Formula
{
    /// <summary>Each level of nesting leaves at most a term, a factor and a base or an argument waiting.</summary>
    private const int Depth = 3 * (Limits.Nesting + 2);

    private readonly Instruction[] program;

    public Formula(string text, Instruction[] program, string[] variables) => (Text, this.program, Variables) = (text, program, variables);

    public string Text { get; }

    /// <summary>The names that the formula uses, in the order in which evaluation expects their values.</summary>
    public IReadOnlyList<string> Variables { get; }

    public int Length => program.Length;

    public static Formula Parse(string text, string key) => new FormulaParser(text, key).Parse();

    /// <summary>Runs for every recorded row, so the top of the stack stays in a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public double Evaluate(params ReadOnlySpan<double> values)
    {
        Unsafe.SkipInit(out Stack below);
        double top = 0;
        int count = 0;
        foreach (ref readonly var instruction in program.AsSpan())
        {
            if (instruction.Arity == 0)
            {
                below[count++] = top;
                top = instruction.Operation == Operation.Variable ? values[instruction.Variable] : instruction.Number;
            }
            else
            {
                top = instruction.Apply(instruction.Arity == 2 ? below[--count] : top, top);
            }
        }

        return top;
    }

    /// <summary>What the formula can do while its only variable runs from one value to another.</summary>
    [SkipLocalsInit]
    public Enclosure Enclose(double from, double to)
    {
        Span<Enclosure> stack = stackalloc Enclosure[Depth];
        int top = 0;
        foreach (var instruction in program)
        {
            top -= instruction.Arity;
            stack[top] = instruction.Operation switch
            {
                Operation.Variable => new Enclosure(from, to),
                Operation.Number => new Enclosure(instruction.Number, instruction.Number, Degree: 0),
                _ => Enclosure.Apply(instruction, stack[top], stack[top + instruction.Arity - 1]),
            };
            top++;
        }

        return stack[0];
    }

    [InlineArray(Depth)]
    private struct Stack
    {
        private double first;
    }
}
