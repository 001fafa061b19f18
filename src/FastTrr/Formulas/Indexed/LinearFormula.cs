using System.Diagnostics;

namespace FastTrr.Formulas.Indexed;

/// <summary>Finds a linear formula's coefficients, in one pass from its result back to its variables.</summary>
internal static class LinearFormula
{
    /// <summary>What the formula multiplies each element of each of the scope's arrays with.</summary>
    public static double[][] Coefficients(this IndexedFormula formula, Scope scope)
    {
        double[][] ofVariables = [.. scope.Variables.Select(array => new double[array.Length])];
        double[][] ofTotals = [.. formula.Sums.Select(sum => new double[sum.Totals])];
        ofTotals[^1][0] = 1;
        foreach (var (position, sum) in formula.Sums.Index().Reverse())
        {
            double[] weights = new double[sum.Entries.Count];
            for (int term = 0; term < sum.Terms; term++)
            {
                Weigh(sum, term, ofTotals[position][sum.Targets[term]], weights);
                foreach (var (entry, weight) in sum.Entries.Zip(weights))
                {
                    if (entry is Entry.Variable variable)
                    {
                        ofVariables[variable.Array][variable.Elements[term]] += weight;
                    }
                    else if (entry is Entry.Subtotal subtotal)
                    {
                        ofTotals[subtotal.Sum][subtotal.Totals[term]] += weight;
                    }
                }
            }
        }

        return ofVariables;
    }

    /// <summary>Finds the weight with which each entry of one term enters the formula's result.</summary>
    private static void Weigh(Summation sum, int term, double ofTerm, double[] weights)
    {
        // In a linear formula, one side of a product is a number. The weight that a number gets is never used.
        double NumberIn(int entry) => sum.Entries[entry] is Entry.Numbers numbers ? numbers.At(term) : 0;

        Array.Clear(weights);
        weights[sum.Value] = ofTerm;
        for (int i = sum.Value; i >= 0; i--)
        {
            if (sum.Entries[i] is not Entry.Applied(var operation, int left, int right))
            {
                continue;
            }

            var (byLeft, byRight) = operation switch
            {
                Operation.Add => (1.0, 1.0),
                Operation.Subtract => (1, -1),
                Operation.Negate => (-1, 0),
                Operation.Multiply => (NumberIn(right), NumberIn(left)),
                Operation.Divide => (1 / NumberIn(right), 0),
                _ => throw new UnreachableException(),
            };
            weights[left] += weights[i] * byLeft;
            weights[right] += weights[i] * byRight;
        }
    }
}
