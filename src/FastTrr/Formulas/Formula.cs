using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>An arithmetic expression in named variables.</summary>
internal sealed class Formula
{
    /// <summary>Each level of nesting leaves at most a term, a factor and a base or an argument waiting.</summary>
    private const int Depth = 3 * (Limits.Nesting + 2);

    /// <summary>The formula in postfix order.</summary>
    private readonly Instruction[] program;

    private Formula(string text, Syntax syntax, Parameters parameters)
    {
        Text = text;
        Parameters = parameters.Only(syntax.Names);
        string[] variables = [.. syntax.Names.Except(Parameters.Names)];
        Variables = variables;
        program = [.. Postfix(syntax, variables)];
    }

    public string Text { get; }

    /// <summary>The parameters that the formula uses.</summary>
    public Parameters Parameters { get; }

    /// <summary>The names that the formula uses, in the order in which evaluation expects their values.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The number of instructions, which measures the cost of an evaluation.</summary>
    public int Length => program.Length;

    public static Formula Parse(string text, string key, Parameters? parameters = null) =>
        new(text, new FormulaParser(text, key, hasIndices: false).Parse(), parameters ?? Parameters.None);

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
                below[count] = top;
                count++;
                top = instruction.Operation == Operation.Variable ? values[instruction.Variable] : instruction.Number;
                continue;
            }

            double left = top;
            if (instruction.Arity == 2)
            {
                count--;
                left = below[count];
            }

            top = instruction.Apply(left, top);
        }

        return top;
    }

    /// <summary>What the formula can do while its only variable runs from one value to another.</summary>
    [SkipLocalsInit]
    public Enclosure Enclose(double from, double to)
    {
        Span<Enclosure> stack = stackalloc Enclosure[Depth];
        int count = 0;
        foreach (var instruction in program)
        {
            // The result takes the place of the operands.
            int first = count - instruction.Arity;
            int last = count - 1;
            stack[first] = instruction.Operation switch
            {
                Operation.Variable => new Enclosure(from, to),
                Operation.Number => new Enclosure(instruction.Number, instruction.Number, Degree: 0),
                _ => IntervalArithmetic.Apply(instruction.Operation, stack[first], stack[last]),
            };
            count = first + 1;
        }

        return stack[0];
    }

    private IEnumerable<Instruction> Postfix(Syntax syntax, string[] variables) => syntax switch
    {
        Syntax.Number number => [Instruction.Constant(number.Value)],
        Syntax.Name name when Parameters.Find(name.Text) is double value => [Instruction.Constant(value)],
        Syntax.Name name => [new Instruction(Operation.Variable, Variable: Array.IndexOf(variables, name.Text))],
        Syntax.Call call => Postfix(call.Argument, variables).Append(new Instruction(call.Operation)),
        Syntax.Chain chain => Postfix(chain.First, variables).Concat(chain.Links.SelectMany(link =>
            Postfix(link.Operand, variables).Append(new Instruction(link.Operation)))),
        _ => throw new UnreachableException("Only a model's formulas have sums."),
    };

    /// <summary>Room for the values that wait, without an allocation.</summary>
    [InlineArray(Depth)]
    private struct Stack
    {
        private double first;
    }
}
