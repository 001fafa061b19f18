using FastTrr.Formulas.Indexed;
using FastTrr.Simd;

namespace FastTrr.Systems.Langevin.Model;

/// <summary>What a Langevin model's formulas must be like. Each rule is tested at some points, in doubles.</summary>
internal static class FormulaRules
{
    private const int MostPoints = 64;

    /// <summary>The steps of formulas that one rule may take for one formula: a fraction of a second.</summary>
    private const double Budget = 5e7;

    /// <summary>A difference below this share of a formula's range is rounding, as of a period of 6.283185.</summary>
    private const double Rounding = 1e-5;

    /// <summary>A smaller jump, in kT or as a share of the range of V, is a constant that was rounded.</summary>
    private const double Noticeable = 1e-3;

    /// <summary>The halvings that bring two points as close as doubles can be.</summary>
    private const int Bisections = 45;

    /// <summary>How far a line is followed, in distances between its two points.</summary>
    private static readonly double[] Reaches = [1, 2, 4];

    /// <summary>Every formula must repeat with each period.</summary>
    public static void RequirePeriodic(Mechanics mechanics, SearchStart start)
    {
        foreach (var (index, array) in mechanics.Arrays.Index())
        {
            if (array.Period is not { } period)
            {
                continue;
            }

            var odd = mechanics.Formulas.FirstOrDefault(formula => !Repeats(formula, mechanics, start, index, period));
            if (odd is null)
            {
                continue;
            }

            string hint = odd == mechanics.Potential
                ? $". For a constant push, write force = {{ {array.Name} = \"1\" }}"
                : "";
            throw InputException.At(
                odd.Key, $"is not periodic in {array.Name}, which lives on a circle of length {period:g6}{hint}");
        }
    }

    /// <summary>U and V must not jump, since a jump has no force that a path could follow.</summary>
    /// <param name="mechanics">The model.</param>
    /// <param name="points">Configurations from the equilibrium.</param>
    public static void RequireContinuous(Mechanics mechanics, IReadOnlyList<double[][]> points)
    {
        foreach (var formula in new[] { mechanics.Energy, mechanics.Potential }.Where(formula => formula.HasBranches))
        {
            double[] values = [.. points.Take(PointsFor(formula.Cost)).Select(point => formula.ValueAt(point))];
            double size = formula == mechanics.Energy ? 1 / mechanics.Beta : values.Max() - values.Min();
            for (int pair = 0; pair < PointsFor(Bisections * formula.Cost); pair++)
            {
                // A hard wall has no points behind it, so some lines are drawn on beyond their second point.
                double reach = Reaches[pair % Reaches.Length];
                double[][] from = points[pair % points.Count];
                double[][] to = Between(from, points[^(1 + pair % points.Count)], share: reach);
                double jump = JumpBetween(formula, from, to);
                if (jump > Noticeable * size && double.IsFinite(jump))
                {
                    throw InputException.At(
                        formula.Key, $"jumps by {jump:g3}, and a jump has no force. Smooth it, or shift one branch");
                }
            }
        }
    }

    private static int PointsFor(double cost) => (int)Math.Clamp(Budget / cost, 2, MostPoints);

    private static bool Repeats(
        IndexedFormula formula, Mechanics mechanics, SearchStart start, int array, double period)
    {
        var random = new ScalarStream(key: 0);
        double largestValue = 0;
        double largestChange = 0;
        for (int tried = 0; tried < PointsFor(2 * formula.Cost); tried++)
        {
            double[][] point = Scattered(mechanics, start, ref random);
            double[] before = formula.Evaluate(point).Results;

            // Every other try is shifted, so that two turns occur as well as one.
            int fewestTurns = int.IsEvenInteger(tried) ? -1 : 0;
            for (int i = 0; i < point[array].Length; i++)
            {
                int turns = fewestTurns + random.NextBelow(3);
                point[array][i] += period * turns;
            }

            foreach (var (first, second) in before.Zip(formula.Evaluate(point).Results))
            {
                if (double.IsFinite(first - second))
                {
                    largestValue = Math.Max(largestValue, Math.Abs(first));
                    largestChange = Math.Max(largestChange, Math.Abs(first - second));
                }
            }
        }

        return largestChange <= Rounding * largestValue;
    }

    /// <summary>The variables near the start, anywhere on each circle, and with thermal velocities.</summary>
    private static double[][] Scattered(Mechanics mechanics, SearchStart start, ref ScalarStream random)
    {
        int arrays = mechanics.Arrays.Length;
        double[][] point = [.. mechanics.AtRest(start.Positions).Select(values => values.ToArray())];
        for (int variable = 0; variable < point.Length; variable++)
        {
            var array = mechanics.Arrays[variable % arrays];
            double width = variable < arrays
                ? array.Period ?? start.ThermalLengths[variable]
                : 1 / Math.Sqrt(mechanics.Beta * array.Mass![0]);
            foreach (ref double value in point[variable].AsSpan())
            {
                value += width * (random.NextUniform() - 0.5);
            }
        }

        return point;
    }

    /// <summary>The change across one place on a line where the formula takes another branch.</summary>
    private static double JumpBetween(IndexedFormula formula, double[][] from, double[][] to)
    {
        long branches = formula.Evaluate(from).Branches;
        if (formula.Evaluate(to).Branches == branches)
        {
            return 0;
        }

        for (int halving = 0; halving < Bisections; halving++)
        {
            double[][] middle = Between(from, to, share: 0.5);
            if (formula.Evaluate(middle).Branches == branches)
            {
                from = middle;
            }
            else
            {
                to = middle;
            }
        }

        return Math.Abs(formula.ValueAt(to) - formula.ValueAt(from));
    }

    private static double[][] Between(double[][] from, double[][] to, double share) =>
        [.. from.Zip(to, (first, second) => first.Zip(second, (a, b) => a + share * (b - a)).ToArray())];
}
