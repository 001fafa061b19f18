using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Formulas.Indexed;

/// <summary>Lists the sums of one formula, each after those that lie inside it.</summary>
internal sealed class SumBuilder(Scope scope, string key)
{
    private readonly List<Summation> sums = [];
    private double terms;
    private double operations;

    public Scope Scope => scope;

    /// <summary>The sums of a formula that has a result for each term of a table. The last is the whole.</summary>
    public IReadOnlyList<Summation> Build(Syntax formula, IndexTable results)
    {
        var term = new TermBuilder(this, results);
        int value = term.Keep(term.Build(formula));
        sums.Add(new Summation(term.Entries, value, [.. Enumerable.Range(0, results.Terms)], results.Terms));
        return sums;
    }

    /// <summary>Adds a sum that lies in a term with some outer indices. Returns what it comes to there.</summary>
    public Entry AddInner(Syntax.Sum sum, IndexTable outer)
    {
        // A sum that does not use an outer index is worked out once for all its values.
        var (indices, totalOfOuterTerm) = outer.Project(sum.Names);
        int totals = indices.Terms;
        int[] targets = [.. Enumerable.Range(0, totals)];
        foreach (var range in sum.Ranges)
        {
            (indices, targets) = RunThrough(range, indices, targets);
            if (indices.Terms == 0)
            {
                return new Entry.Numbers([0]);
            }
        }

        Charge(indices.Terms, sum.Term);
        var term = new TermBuilder(this, indices);
        Entry value = term.Build(sum.Term);
        if (value is Entry.Numbers numbers)
        {
            double[] values = AddUp(numbers, targets, totals);
            return new Entry.Numbers(Array.ConvertAll(totalOfOuterTerm, total => values[total]));
        }

        sums.Add(new Summation(term.Entries, term.Keep(value), targets, totals));
        return new Entry.Subtotal(sums.Count - 1, totalOfOuterTerm);
    }

    /// <summary>A variable's position in the scope.</summary>
    public int FindVariable(string name)
    {
        string[] variables = [.. scope.Variables.Select(array => array.Name)];
        int position = Array.IndexOf(variables, name);
        if (position >= 0)
        {
            return position;
        }

        string hint = Spelling.Hint(name, variables.Concat(scope.Parameters.Names));
        throw Fault(scope.Excluded?.GetValueOrDefault(name) ?? $"unknown name {Spelling.Quote(name)}{hint}");
    }

    public InputException Fault(string cause) => InputException.At(key, $"{cause}");

    private static double[] AddUp(Entry.Numbers numbers, int[] targets, int totals)
    {
        double[] values = new double[totals];
        for (int term = 0; term < targets.Length; term++)
        {
            values[targets[term]] += numbers.At(term);
        }

        return values;
    }

    /// <summary>Replaces each term by one for every value of a further index.</summary>
    private (IndexTable Indices, int[] Targets) RunThrough(Syntax.IndexRange range, IndexTable indices, int[] targets)
    {
        var ends = new TermBuilder(this, indices);
        double[] first = ends.WholeNumbers(range.First);
        double[] last = ends.WholeNumbers(range.Last);
        double[] lengths = [.. first.Zip(last, (from, to) => Math.Max(0, to - from + 1))];
        RefuseTooManyTerms(terms + lengths.Sum());

        List<int> parents = [];
        List<double> values = [];
        for (int parent = 0; parent < indices.Terms; parent++)
        {
            for (int step = 0; step < lengths[parent]; step++)
            {
                parents.Add(parent);
                values.Add(first[parent] + step);
            }
        }

        var extended = indices.Extended([.. parents], range.Index, [.. values]);
        return (extended, [.. parents.Select(parent => targets[parent])]);
    }

    private void Charge(int count, Syntax term)
    {
        terms += count;
        operations += (double)count * term.Parts.Count();
        if (operations > Limits.Operations)
        {
            throw Fault(Invariant($"its sums take {operations:g3} operations; the limit is {Limits.Operations:N0}"));
        }
    }

    private void RefuseTooManyTerms(double count)
    {
        if (count > Limits.Terms)
        {
            throw Fault(Invariant($"its sums have {count:g3} terms or more, over the limit of {Limits.Terms:N0}"));
        }
    }
}
