using System.Diagnostics;

namespace FastTrr.Formulas.Indexed;

/// <summary>
/// A formula of a model, which may have arrays and sums. It is evaluated here in doubles, at single points.
/// For sampling it is compiled to vector code.
/// </summary>
internal sealed class IndexedFormula
{
    /// <summary>The degree of whatever is neither constant nor linear.</summary>
    private const int NonLinear = 2;

    private readonly int degree;

    private IndexedFormula(string text, string key, Scope scope, IndexTable results)
    {
        Syntax syntax = new FormulaParser(text, key, hasIndices: true).Parse();
        Text = text;
        Key = key;
        Names = [.. syntax.Names];
        Sums = new SumBuilder(scope, key).Build(syntax, results);
        degree = FindDegree();
    }

    public string Text { get; }

    /// <summary>The key that holds it, for messages.</summary>
    public string Key { get; }

    /// <summary>The parameters, indices and variables that it names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Each sum comes after those that it uses. The totals of the last are the formula's results.</summary>
    public IReadOnlyList<Summation> Sums { get; }

    /// <summary>The steps of one evaluation.</summary>
    public double Cost => Sums.Sum(sum => (double)sum.Terms * sum.Entries.Count);

    public bool IsConstant => degree == 0;

    /// <summary>Whether it is written as a constant plus constant multiples of the variables.</summary>
    public bool IsLinear => degree <= 1;

    /// <summary>Whether it has a function that jumps, though the formula as a whole may not.</summary>
    public bool HasBranches => Sums.Any(sum => sum.Entries.OfType<Entry.Applied>().Any(entry =>
        entry.Operation is Operation.Step or Operation.Sign or Operation.Floor or Operation.Mod or Operation.Atan2));

    /// <summary>A formula with one result.</summary>
    public static IndexedFormula Parse(string text, string key, Scope scope) =>
        new(text, key, scope, IndexTable.Single);

    /// <summary>A formula with a result for each value of the index i, from 1.</summary>
    public static IndexedFormula ParseForEach(string text, string key, Scope scope, int count)
    {
        double[] values = [.. Enumerable.Range(1, count).Select(i => (double)i)];
        return new(text, key, scope, new IndexTable(count, new Dictionary<string, double[]> { ["i"] = values }));
    }

    /// <summary>The first result, given the elements of each of the scope's arrays.</summary>
    public double ValueAt(params double[][] variables) => Evaluate(variables).Results[0];

    /// <summary>All results, and a hash of the branches that the functions with jumps took.</summary>
    public (double[] Results, long Branches) Evaluate(params double[][] variables)
    {
        double[][] totals = new double[Sums.Count][];
        long branches = 0;
        for (int position = 0; position < Sums.Count; position++)
        {
            var sum = Sums[position];
            double[] values = new double[sum.Entries.Count];
            totals[position] = new double[sum.Totals];
            for (int term = 0; term < sum.Terms; term++)
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = sum.Entries[i] switch
                    {
                        Entry.Applied applied => Apply(applied, values, ref branches),
                        Entry.Variable variable => variables[variable.Array][variable.Elements[term]],
                        Entry.Numbers numbers => numbers.At(term),
                        Entry.Subtotal subtotal => totals[subtotal.Sum][subtotal.Totals[term]],
                        _ => throw new UnreachableException(),
                    };
                }

                totals[position][sum.Targets[term]] += values[sum.Value];
            }
        }

        return (totals[^1], branches);
    }

    private static double Apply(Entry.Applied entry, double[] values, ref long branches)
    {
        const long Multiplier = 1_000_003;
        double x = values[entry.Left];
        double y = values[entry.Right];
        double result = new Instruction(entry.Operation).Apply(x, y);
        double branch = entry.Operation switch
        {
            Operation.Step or Operation.Sign or Operation.Floor => result,
            Operation.Mod => Math.Floor(x / y),
            Operation.Atan2 => x < 0 ? 1 : 0,
            _ => 0,
        };
        branches = branches * Multiplier + (long)branch;
        return result;
    }

    private static int DegreeOf(Operation operation, int left, int right) => operation switch
    {
        Operation.Add or Operation.Subtract or Operation.Negate => Math.Max(left, right),
        Operation.Multiply => Math.Min(left + right, NonLinear),
        Operation.Divide when right == 0 => left,
        _ => NonLinear,
    };

    private int FindDegree()
    {
        List<int> ofSums = [];
        foreach (var sum in Sums)
        {
            List<int> ofEntries = [];
            foreach (var entry in sum.Entries)
            {
                ofEntries.Add(entry switch
                {
                    Entry.Applied step => DegreeOf(step.Operation, ofEntries[step.Left], ofEntries[step.Right]),
                    Entry.Subtotal subtotal => ofSums[subtotal.Sum],
                    Entry.Variable => 1,
                    _ => 0,
                });
            }

            ofSums.Add(ofEntries[sum.Value]);
        }

        return ofSums[^1];
    }
}
