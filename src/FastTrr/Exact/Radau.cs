using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Estimation;
using MathNet.Numerics.LinearAlgebra.Complex;
using MathNet.Numerics.RootFinding;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;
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

    /// <summary>What each stage contributes to the modes: the columns of the inverse of the eigenvectors.</summary>
    private readonly Modes[] toModes;

    /// <summary>What each mode contributes to the stages.</summary>
    private readonly ModeShape[] fromModes;

    private Radau()
    {
        double[] nodes = FindNodes();
        Nodes = Vector512.Create(nodes);
        SlopeAtStart = Vector512.Create(SlopeWeights(nodes, time: 0));

        double[][] rows = [.. nodes.Select(node => SlopeWeights(nodes, node))];
        var matrix = DenseMatrix.Create(StageCount, StageCount, (row, column) => rows[row][column]);
        differentiation = [.. matrix.EnumerateColumns().Select(RealParts)];

        // The eigenvalues come in conjugate pairs. For real stages, one of each pair says all.
        var eigen = matrix.Evd();
        var inverse = eigen.EigenVectors.Inverse();
        int[] kept = [.. Enumerable.Range(0, StageCount).Where(mode => eigen.EigenValues[mode].Imaginary > 0)];
        Eigenvalues = Pick(eigen.EigenValues, kept);
        toModes = [.. inverse.EnumerateColumns().Select(column => Pick(column, kept))];
        fromModes = [.. kept.Select(mode => ShapeOf(eigen.EigenVectors.Column(mode)))];
    }

    public static Radau Instance { get; } = new();

    /// <summary>The stages' times within a step of length 1.</summary>
    public Stages Nodes { get; }

    /// <summary>The weights of the increments in the collocation polynomial's slope at the start.</summary>
    public Stages SlopeAtStart { get; }

    /// <summary>Of the differentiation matrix. In its eigenbasis the stages' equations come apart.</summary>
    public Modes Eigenvalues { get; }

    /// <summary>The collocation polynomial's slope at each stage, in a step of length 1.</summary>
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
        for (int mode = 0; mode < fromModes.Length; mode++)
        {
            ref readonly var shape = ref fromModes[mode];
            stages += shape.OfReal * modes.Real[mode] + shape.OfImaginary * modes.Imaginary[mode];
        }

        return stages;
    }

    private static double[] FindNodes()
    {
        // The cells are narrow enough to hold one root at most. The last is left out, since its root is exactly 1.
        const int Cells = 100;
        const double Accuracy = 1e-13;
        List<double> nodes = [];
        for (int cell = 0; cell < Cells - 1; cell++)
        {
            double left = (double)cell / Cells;
            double right = (cell + 1.0) / Cells;
            if (NodePolynomial(left) * NodePolynomial(right) < 0)
            {
                nodes.Add(Bisection.FindRoot(NodePolynomial, left, right, Accuracy));
            }
        }

        return [.. nodes, 1];
    }

    /// <summary>The weights of the stages' increments in the collocation polynomial's slope at a time.</summary>
    private static double[] SlopeWeights(double[] nodes, double time)
    {
        // The polynomial also passes through the step's start. The increment is zero there, and needs no weight.
        double[] offsets = [-time, .. nodes.Select(node => node - time)];
        return Stencil.Fornberg(offsets, 1)[1..];
    }

    private static Stages RealParts(ComplexVector values) => Vector512.Create(values.Select(z => z.Real).ToArray());

    private static Modes Pick(ComplexVector values, int[] modes)
    {
        double[] real = [.. modes.Select(mode => values[mode].Real)];
        double[] imaginary = [.. modes.Select(mode => values[mode].Imaginary)];
        return new Modes(Vector256.Create(real), Vector256.Create(imaginary));
    }

    /// <summary>A mode of amplitude c and its conjugate add up to 2 Re(c v) = 2 Re c Re v − 2 Im c Im v.</summary>
    private static ModeShape ShapeOf(ComplexVector eigenvector)
    {
        double[] ofReal = [.. eigenvector.Select(v => 2 * v.Real)];
        double[] ofImaginary = [.. eigenvector.Select(v => -2 * v.Imaginary)];
        return new ModeShape(Vector512.Create(ofReal), Vector512.Create(ofImaginary));
    }

    /// <summary>The difference of the last two Legendre polynomials on [0, 1], whose roots are the nodes.</summary>
    private static double NodePolynomial(double time)
    {
        double x = 2 * time - 1;
        double previous = 1;
        double current = x;
        for (int n = 2; n <= StageCount; n++)
        {
            double next = ((2 * n - 1) * x * current - (n - 1) * previous) / n;
            previous = current;
            current = next;
        }

        return current - previous;
    }

    /// <summary>The stages that a mode gives per unit of its amplitude's real and imaginary part.</summary>
    private readonly record struct ModeShape(Stages OfReal, Stages OfImaginary);
}
