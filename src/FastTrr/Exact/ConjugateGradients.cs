using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastTrr.Exact;

/// <summary>Solves x·(μ − Q) = b by iterations, for four complex shifts μ at once.</summary>
/// <remarks>
/// By detailed balance the equations for u = x/π are symmetric. Conjugate gradients then work for complex shifts too,
/// if their products take no complex conjugate (van der Vorst and Melissen). The diagonal is the preconditioner.
/// </remarks>
internal sealed class ConjugateGradients(MasterEquation equation, Func<int, Modes> shiftOfState)
{
    /// <summary>The residual at which to stop, as a share of b.</summary>
    private const double Tolerance = 1e-14;

    private const int MostIterations = 5000;

    private readonly double[] equilibrium = [.. equation.Equilibrium];
    private readonly Modes[] shifts = [.. Enumerable.Range(0, equation.States).Select(shiftOfState)];

    /// <summary>Replaces b by x. If the iterations do not converge, it returns false and leaves b as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySolve(Modes[] values, CancellationToken cancellation)
    {
        Modes[] inverseDiagonal = [.. Enumerable.Range(0, equation.States).Select(InverseOfDiagonal)];
        Modes[] residual = [.. values];
        var solution = new Modes[values.Length];
        var direction = new Modes[values.Length];
        var image = new Modes[values.Length];
        var allowed = Tolerance * Tolerance * SquaredNorm(residual);
        Modes lastProduct = default;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var isDone = Vector256.LessThanOrEqual(SquaredNorm(residual), allowed);
            if (Vector256.AllWhereAllBitsSet(isDone))
            {
                WriteProbabilities(solution, values);
                return true;
            }

            Modes product = default;
            for (int state = 0; state < values.Length; state++)
            {
                product += residual[state] * residual[state] * inverseDiagonal[state];
            }

            var kept = iteration == 0 ? default : Ratio(product, lastProduct, isDone);
            for (int state = 0; state < values.Length; state++)
            {
                direction[state] = residual[state] * inverseDiagonal[state] + kept * direction[state];
            }

            var length = Ratio(product, Apply(direction, image), isDone);
            for (int state = 0; state < values.Length; state++)
            {
                solution[state] += length * direction[state];
                residual[state] -= length * image[state];
            }

            lastProduct = product;
        }

        return false;
    }

    /// <summary>Zero for the shifts that are done, which then stay where they are.</summary>
    private static Modes Ratio(Modes above, Modes below, Vector256<double> isDone)
    {
        var ratio = above * below.Reciprocal();
        return new Modes(Vector256.AndNot(ratio.Real, isDone), Vector256.AndNot(ratio.Imaginary, isDone));
    }

    private Modes InverseOfDiagonal(int state) =>
        ((shifts[state] + Modes.Of(equation.EscapeRate(state))) * equilibrium[state]).Reciprocal();

    private void WriteProbabilities(Modes[] solution, Modes[] values)
    {
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = solution[state] * equilibrium[state];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<double> SquaredNorm(Modes[] values)
    {
        Vector256<double> sum = default;
        for (int state = 0; state < values.Length; state++)
        {
            sum += values[state].SquaredSize / equilibrium[state];
        }

        return sum;
    }

    /// <summary>Writes the image of u under the equations, and returns its product with u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Modes Apply(Modes[] u, Modes[] image)
    {
        for (int state = 0; state < u.Length; state++)
        {
            image[state] = shifts[state] * u[state] * equilibrium[state];
        }

        foreach (var link in equation.Links)
        {
            var flux = (u[link.From] - u[link.To]) * (equilibrium[link.From] * link.Rate);
            image[link.From] += flux;
            image[link.To] -= flux;
        }

        Modes product = default;
        for (int state = 0; state < u.Length; state++)
        {
            product += u[state] * image[state];
        }

        return product;
    }
}
