using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Estimation;
using MathNet.Numerics.LinearAlgebra.Complex;
using MathNet.Numerics.RootFinding;
using Stages = System.Runtime.Intrinsics.Vector512<double>;

namespace FastTrr.Exact;

/// <summary>
/// The constants of Radau IIA collocation with eight stages, which has order 15 and damps any stiff mode
/// (Hairer and Wanner, Solving Ordinary Differential Equations II). One vector holds all stages of a number.
/// </summary>
internal sealed class Radau
{
    public const int StageCount = 8;

    /// <summary>The columns of the matrix that turns the stages' increments into their slopes.</summary>
    private readonly Stages[] differentiation;
    private readonly Modes[] toModes;
    private readonly (Stages Real, Stages Imaginary)[] fromModes;

    private Radau()
    {
        const int Grid = 100;
        double[] nodes = [.. Enumerable.Range(0, Grid - 1)
            .Select(i => (From: (double)i / Grid, To: (i + 1.0) / Grid))
            .Where(cell => NodePolynomial(cell.From) * NodePolynomial(cell.To) < 0)
            .Select(cell => Bisection.FindRoot(NodePolynomial, cell.From, cell.To, 1e-13)), 1];
        double[] SlopeAt(double time) => Stencil.Fornberg([-time, .. nodes.Select(node => node - time)], 1)[1..];
        double[][] slopes = [.. nodes.Select(SlopeAt)];
        (Nodes, SlopeAtStart) = (Vector512.Create(nodes), Vector512.Create(SlopeAt(0)));
        differentiation = [.. Enumerable.Range(0, StageCount).Select(j => Vector512.Create(Array.ConvertAll(slopes, row => row[j])))];

        var eigen = DenseMatrix.Create(StageCount, StageCount, (i, j) => slopes[i][j]).Evd();
        var inverse = eigen.EigenVectors.Inverse();
        int[] upper = [.. Enumerable.Range(0, StageCount).Where(k => eigen.EigenValues[k].Imaginary > 0)];
        Modes Collect(Func<int, Complex> of) => new(Vector256.Create(Array.ConvertAll(upper, k => of(k).Real)), Vector256.Create(Array.ConvertAll(upper, k => of(k).Imaginary)));
        Eigenvalues = Collect(k => eigen.EigenValues[k]);
        toModes = [.. Enumerable.Range(0, StageCount).Select(stage => Collect(k => inverse[k, stage]))];
        fromModes = [.. upper.Select(k => eigen.EigenVectors.Column(k).ToArray()).Select(column =>
            (Vector512.Create(Array.ConvertAll(column, z => 2 * z.Real)), Vector512.Create(Array.ConvertAll(column, z => -2 * z.Imaginary))))];
    }

    public static Radau Instance { get; } = new();

    /// <summary>The stages' times within a step of length 1.</summary>
    public Stages Nodes { get; }

    /// <summary>The weights of the increments in the collocation polynomial's slope at the start.</summary>
    public Stages SlopeAtStart { get; }

    /// <summary>Of the differentiation matrix. In its eigenbasis the stages' equations come apart.</summary>
    public Modes Eigenvalues { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Stages Slopes(in Stages increments)
    {
        Stages slopes = default;
        for (int stage = 0; stage < StageCount; stage++)
        {
            slopes += differentiation[stage] * increments[stage];
        }

        return slopes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Modes ToModes(in Stages stages)
    {
        Modes modes = default;
        for (int stage = 0; stage < StageCount; stage++)
        {
            modes += toModes[stage] * stages[stage];
        }

        return modes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Stages ToStages(in Modes modes)
    {
        Stages stages = default;
        for (int k = 0; k < fromModes.Length; k++)
        {
            stages += fromModes[k].Real * modes.Real[k] + fromModes[k].Imaginary * modes.Imaginary[k];
        }

        return stages;
    }

    /// <summary>The difference of the last two Legendre polynomials on [0, 1], whose roots are the nodes.</summary>
    private static double NodePolynomial(double time)
    {
        double x = 2 * time - 1, previous = 1, current = x;
        for (int n = 2; n <= StageCount; n++)
        {
            (previous, current) = (current, ((2 * n - 1) * x * current - (n - 1) * previous) / n);
        }

        return current - previous;
    }
}
