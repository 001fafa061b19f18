namespace FastTrr.Exact;

/// <summary>Extrapolates from two grids whose error falls as the square of the cell (Richardson).</summary>
internal static class GridLimit
{
    /// <summary>About the share by which a grid whose cells are not centred breaks a symmetry.</summary>
    public const double Asymmetry = 2e-6;

    /// <summary>
    /// If the grids' χ₁ differ by more than this share of its peak, they are too coarse to extrapolate.
    /// </summary>
    private const double LargestDisagreement = 0.05;

    /// <summary>What is left after extrapolating, as a share of the difference between the grids, at most.</summary>
    private const double RemainingError = 0.05;

    /// <summary>Below this share of its natural size, a response is the solver's rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>In kT for each cell. A stronger drive puts the drift off by more than the square of the cell.</summary>
    private const double StrongestKick = 1;

    /// <summary>Refuses a finite ε that is too strong for the cells of the coarse grid.</summary>
    public static void RequireWeakKicks(double largestKick)
    {
        if (largestKick > StrongestKick)
        {
            throw InputException.Because($"the drive is too strong for the exact solver's grid");
        }
    }

    /// <summary>Moves values on the fine grid to their limit.</summary>
    /// <param name="fine">The values, which are replaced.</param>
    /// <param name="coarse">The same on the coarse grid.</param>
    /// <returns>How far they may still be from it.</returns>
    public static double Extrapolate(Span<double> fine, ReadOnlySpan<double> coarse)
    {
        double largestDifference = 0;
        for (int i = 0; i < fine.Length; i++)
        {
            double difference = fine[i] - coarse[i];
            largestDifference = Math.Max(largestDifference, Math.Abs(difference));
            fine[i] += difference / 3;
        }

        return RemainingError * largestDifference;
    }

    /// <summary>Refuses grids that do not resolve the system, judging by the linear response.</summary>
    public static void RequireAgreement(double[] fine, double[] coarse, double naturalSize)
    {
        double difference = fine.Zip(coarse, (a, b) => Math.Abs(a - b)).Max();
        if (difference > LargestDisagreement * fine.Max(Math.Abs) + Rounding * naturalSize)
        {
            throw InputException.Because($"the formulas vary too quickly for the exact solver's grid");
        }
    }
}
