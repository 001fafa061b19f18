using System.Runtime.CompilerServices;
using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments;

/// <summary>V, h and the observables in a table's current row. A cell is parsed once, however many use it.</summary>
internal sealed class RowValues
{
    private readonly TableReader table;
    private readonly CurrentRow current;
    private readonly BoundFormula[] formulas;
    private readonly int firstObservable;
    private readonly int[] columnOfVariable;

    // These are overwritten for each row.
    private readonly double[] valueOfVariable;
    private readonly double[] arguments;
    private readonly double[] valueOfFormula;

    public RowValues(RowFormulas definitions, TableReader table, int[] columnOfVariable)
    {
        string[] variables = definitions.Variables;
        this.table = table;
        current = new CurrentRow(table);
        formulas = [.. definitions.All.Select(formula => Bind(formula, variables))];
        firstObservable = definitions.FirstObservable;
        this.columnOfVariable = columnOfVariable;
        valueOfVariable = new double[variables.Length];
        arguments = new double[variables.Length];
        valueOfFormula = new double[formulas.Length];
    }

    public double Potential => valueOfFormula[0];

    /// <summary>Has no meaning unless h is recorded.</summary>
    public double Drive => valueOfFormula[firstObservable - 1];

    /// <summary>A view, whose values change with each row.</summary>
    public ReadOnlySpan<double> Observables => valueOfFormula.AsSpan(firstObservable);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compute()
    {
        for (int variable = 0; variable < columnOfVariable.Length; variable++)
        {
            valueOfVariable[variable] = current.Number(columnOfVariable[variable]);
        }

        for (int i = 0; i < formulas.Length; i++)
        {
            valueOfFormula[i] = Evaluate(formulas[i]);
        }
    }

    private static BoundFormula Bind(Formula formula, string[] variables) =>
        new(formula, [.. formula.Variables.Select(name => Array.IndexOf(variables, name))]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Evaluate(BoundFormula bound)
    {
        if (bound.IsOneColumn)
        {
            return valueOfVariable[bound.VariableOfArgument[0]];
        }

        for (int argument = 0; argument < bound.VariableOfArgument.Length; argument++)
        {
            arguments[argument] = valueOfVariable[bound.VariableOfArgument[argument]];
        }

        double value = bound.Formula.Evaluate(arguments);
        if (!double.IsFinite(value))
        {
            throw NotFinite(bound.Formula);
        }

        return value;
    }

    private InputException NotFinite(Formula formula) =>
        table.Fault($"{Spelling.Quote(formula.Text)} is not finite in this row");

    /// <summary>A formula, and which of the row's variables each of its arguments is.</summary>
    private readonly record struct BoundFormula(Formula Formula, int[] VariableOfArgument)
    {
        /// <summary>Most are, and the table has already checked the cell.</summary>
        public bool IsOneColumn { get; } = Formula is { Length: 1, Variables.Count: 1 };
    }
}
