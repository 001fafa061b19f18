namespace FastTrr.Exact;

/// <summary>Finds the slowest relaxation that a response can show, by inverse iteration.</summary>
internal static class SlowModes
{
    /// <summary>
    /// Each weighs a mode by its time once more. With many, a state that is hardly ever visited would set the time.
    /// </summary>
    private const int Iterations = 4;

    /// <summary>
    /// A quantity of size 1 with less spread than this varies only in states that are hardly visited.
    /// </summary>
    private const double LeastSpread = 1e-4;

    /// <summary>Null if neither the potential nor any observable varies.</summary>
    /// <param name="equation">The system.</param>
    /// <param name="solver">Its solver.</param>
    /// <param name="potential">By state, what the drive couples to, in any unit.</param>
    public static double? LongestTime(MasterEquation equation, ShiftedSolver solver, double[] potential)
    {
        double[] observed = new double[equation.States];
        foreach (var values in equation.Observables)
        {
            observed = [.. observed.Zip(Standardised(equation, values), (sum, value) => sum + value)];
        }

        // Even orders relax by the modes of the squares, which symmetry may keep from the quantities themselves.
        double[][] quantities = [Standardised(equation, potential), observed];
        double[][] squares = [.. quantities.Select(values => Array.ConvertAll(values, value => value * value))];
        return quantities.Concat(squares)
            .Where(values => equation.Spread(values) > LeastSpread)
            .Max(double? (values) => TimeOf(values, equation, solver));
    }

    private static double TimeOf(double[] quantity, MasterEquation equation, ShiftedSolver solver)
    {
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            // Solving integrates the relaxation of a disturbance, and so multiplies each mode by its time.
            Modes[] change = [.. Standardised(equation, quantity).Zip(equation.Equilibrium, (u, p) => Modes.Of(u * p))];
            quantity = solver.RelativeChange(change);
        }

        return equation.Spread(quantity);
    }

    /// <summary>With a mean of 0 and a spread of 1. A constant becomes zero.</summary>
    private static double[] Standardised(MasterEquation equation, IReadOnlyList<double> values)
    {
        double spread = equation.Spread(values);
        return [.. equation.Centred(values).Select(value => spread > 0 ? value / spread : 0)];
    }
}
