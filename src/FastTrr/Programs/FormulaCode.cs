using System.Diagnostics;
using FastTrr.Formulas;
using FastTrr.Formulas.Indexed;

namespace FastTrr.Programs;

/// <summary>Writes the loops for a formula's value, and for its gradient by differentiation in reverse mode.</summary>
internal static class FormulaCode
{
    /// <summary>Returns the rows that will hold the formula's results.</summary>
    /// <param name="program">Where the loops go.</param>
    /// <param name="formula">The formula.</param>
    /// <param name="variables">The rows of each array in the formula's scope.</param>
    public static Rows Evaluate(this ProgramWriter program, IndexedFormula formula, IReadOnlyList<Rows> variables) =>
        Totals(program, formula, variables)[^1];

    /// <summary>Adds a weight times the derivative by each variable to that variable's row of a gradient.</summary>
    public static void AddGradient(
        this ProgramWriter program,
        IndexedFormula formula,
        IReadOnlyList<Rows> variables,
        IReadOnlyList<Rows> gradient,
        Func<IPass, Term> weight)
    {
        // An adjoint is the derivative of the result by some value on the way. They are found from the last sum back.
        Rows[] totals = Totals(program, formula, variables);
        Rows[] adjoints = [.. totals.Select(rows => program.Scratch(rows.Count))];
        foreach (var rows in adjoints)
        {
            program.Clear(rows);
        }

        for (int position = totals.Length - 1; position >= 0; position--)
        {
            var sum = formula.Sums[position];
            bool isWhole = position == totals.Length - 1;
            var ofTotals = adjoints[position];
            program.ForEach(sum.Terms, pass =>
            {
                Term ofTerm = isWhole ? weight(pass) : pass.Read(ofTotals[sum.Targets]);
                Term[] ofEntries = Adjoints(sum, Values(pass, sum, variables, totals), ofTerm);
                foreach (var (entry, adjoint) in sum.Entries.Zip(ofEntries))
                {
                    if (SourceOf(entry, gradient, adjoints) is { } target)
                    {
                        pass.Add(target, adjoint);
                    }
                }
            });
        }
    }

    private static Rows[] Totals(ProgramWriter program, IndexedFormula formula, IReadOnlyList<Rows> variables)
    {
        Rows[] totals = [.. formula.Sums.Select(sum => program.Scratch(sum.Totals))];
        foreach (var (sum, rows) in formula.Sums.Zip(totals))
        {
            Term ValueOfTerm(IPass pass) => Values(pass, sum, variables, totals)[sum.Value];

            bool hasOneTermEach = sum.Targets.SequenceEqual(Enumerable.Range(0, sum.Totals));
            if (hasOneTermEach)
            {
                program.ForEach(sum.Terms, pass => pass.Write(rows, ValueOfTerm(pass)));
                continue;
            }

            program.Clear(rows);
            program.ForEach(sum.Terms, pass => pass.Add(rows[sum.Targets], ValueOfTerm(pass)));
        }

        return totals;
    }

    /// <summary>The rows behind an entry that is a variable or an inner sum. Null for the others.</summary>
    private static Selection? SourceOf(Entry entry, IReadOnlyList<Rows> ofVariables, Rows[] ofSums) => entry switch
    {
        Entry.Variable variable => ofVariables[variable.Array][variable.Elements],
        Entry.Subtotal subtotal => ofSums[subtotal.Sum][subtotal.Totals],
        _ => (Selection?)null,
    };

    private static Term[] Values(IPass pass, Summation sum, IReadOnlyList<Rows> variables, Rows[] totals)
    {
        var values = new Term[sum.Entries.Count];
        foreach (var (i, entry) in sum.Entries.Index())
        {
            values[i] = entry switch
            {
                Entry.Numbers numbers => pass.Number(numbers.Values),
                Entry.Applied step when HasWholeExponents(sum, step, values) =>
                    Functions.PowerOfWhole(values[step.Left], values[step.Right]),
                Entry.Applied step => Functions.Apply(step.Operation, values[step.Left], values[step.Right]),
                _ => pass.Read(SourceOf(entry, variables, totals) ?? throw new UnreachableException()),
            };
        }

        return values;
    }

    /// <summary>Whether a step is a power like x^k, in a loop that reads each pass's k from a table.</summary>
    private static bool HasWholeExponents(Summation sum, Entry.Applied step, Term[] values) =>
        step.Operation == Operation.Power
        && !values[step.Right].IsConstant
        && sum.Entries[step.Right] is Entry.Numbers exponents
        && exponents.Values.All(double.IsInteger);

    /// <summary>The chain rule, from the term's value back to each of its entries.</summary>
    private static Term[] Adjoints(Summation sum, Term[] values, Term ofTerm)
    {
        var adjoints = new Term[values.Length];
        adjoints[sum.Value] = ofTerm;
        for (int i = sum.Value; i >= 0; i--)
        {
            if (sum.Entries[i] is not Entry.Applied(var operation, int left, int right) step)
            {
                continue;
            }

            if (HasWholeExponents(sum, step, values))
            {
                adjoints[left] += adjoints[i] * values[right] * Functions.PowerOfWhole(values[left], values[right] - 1);
                continue;
            }

            adjoints[left] += adjoints[i] * Derivatives.ByFirst(operation, values[left], values[right], values[i]);
            adjoints[right] += adjoints[i] * Derivatives.BySecond(operation, values[left], values[right], values[i]);
        }

        return adjoints;
    }
}
