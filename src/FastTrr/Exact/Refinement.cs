namespace FastTrr.Exact;

/// <summary>
/// The last step of a solution, over time or by harmonics: it takes a grid to its limit, and clears the orders that
/// are nothing but the solver's error.
/// </summary>
internal sealed class Refinement(ExactProblem problem)
{
    /// <summary>The solver's rounding, relative to the terms that cancel in a result.</summary>
    public const double Rounding = 1e-15;

    /// <summary>The rounding that an order inherits from the one below, over all the steps.</summary>
    private const double InheritedRounding = 100 * Rounding;

    /// <summary>Replaces a curve by a clean one if they differ nowhere by more than rounding.</summary>
    public static void SnapTo(double[] clean, Span<double> curve, double rounding)
    {
        var differences = clean.Zip(curve.ToArray(), (a, b) => Math.Abs(a - b));
        if (differences.All(difference => difference <= rounding))
        {
            clean.CopyTo(curve);
        }
    }

    /// <param name="responses">The solution, which is changed.</param>
    /// <param name="coarse">The same on the coarser grid, if the states are cells.</param>
    public void Apply(ResponseCurves responses, ResponseCurves? coarse)
    {
        for (int observable = 0; observable < problem.Equation.Observables.Count; observable++)
        {
            ClearVanishingOrders(responses, observable);
            if (coarse is not null)
            {
                Extrapolate(responses, coarse, observable);
            }
        }
    }

    /// <summary>What an order that vanishes by symmetry inherits from the one below, on a grid that lacks it.</summary>
    public double GridFloor(ResponseCurves responses, int observable, int order)
    {
        double fluxAcrossGrid = problem.LargestKick * problem.Equation.States;
        return order == 1
            ? InheritedRounding * NaturalSize(observable)
            : GridLimit.Asymmetry * fluxAcrossGrid * responses[observable, order - 1].Max(Math.Abs);
    }

    private static void SnapToZero(double[] curve, double rounding) =>
        SnapTo(new double[curve.Length], curve, rounding);

    /// <summary>An order that vanishes by symmetry is left with the rounding of the order below.</summary>
    private void ClearVanishingOrders(ResponseCurves responses, int observable)
    {
        for (int order = problem.Settings.Order; order > 1; order--)
        {
            double peakBelow = responses[observable, order - 1].Max(Math.Abs);
            SnapToZero(responses[observable, order], InheritedRounding * problem.LargestKick * peakBelow);
        }
    }

    /// <summary>An order that is only the grid's error, as in a harmonic trap, comes out as zero.</summary>
    private void Extrapolate(ResponseCurves fine, ResponseCurves coarse, int observable)
    {
        GridLimit.RequireAgreement(fine[observable, 1], coarse[observable, 1], NaturalSize(observable));
        for (int order = 1; order <= problem.Settings.Order; order++)
        {
            double error = GridLimit.Extrapolate(fine[observable, order], coarse[observable, order]);
            SnapToZero(fine[observable, order], error + GridFloor(fine, observable, order));
        }
    }

    /// <summary>About the most that χ₁ could be on a grid.</summary>
    private double NaturalSize(int observable)
    {
        var equation = problem.Equation;
        return problem.LargestKick * equation.States * equation.Spread(equation.Observables[observable]);
    }
}
