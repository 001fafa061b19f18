using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector512<double>;

namespace FastTrr.Exact;

/// <summary>Takes single <see cref="Radau"/> steps of a master equation, and estimates their error.</summary>
internal sealed class CollocationStep(ExactProblem problem, Hierarchy hierarchy, Elimination pattern, CancellationToken cancellation)
{
    /// <summary>For an estimate of order 8. The step itself has order 15 and is far better.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>Coefficients smaller than this, in their natural unit, are held to an absolute tolerance.</summary>
    private const double SmallestScale = 1e-2;

    /// <summary>A factorisation serves while no log rate has moved by more than about this.</summary>
    private const double RateDrift = 0.05;

    private readonly Radau radau = Radau.Instance;
    private readonly Stages[] increments = new Stages[problem.Equation.States * hierarchy.Powers];
    private readonly Stages[] values = new Stages[problem.Equation.States * hierarchy.Powers];
    private readonly Stages[] slopes = new Stages[problem.Equation.States * hierarchy.Powers];
    private readonly Modes[] modes = new Modes[problem.Equation.States * hierarchy.Powers];
    private readonly double[] errors = new double[problem.Equation.States * hierarchy.Powers];
    private readonly double[] inverseWeights = [.. problem.Equation.Equilibrium.Select(p => 1 / Math.Max(p, 1e-250))];
    private readonly List<(double Length, double Drive, Resolvent Resolvent)> cache = [];
    private readonly double jumpRate = problem.Equation.Links.Sum(link => problem.Equation.Equilibrium[link.From] * link.Rate);

    /// <summary>Tries a step within one piece of the protocol. Returns its error over the tolerance, and moves on if that is at most 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(double[] series, double time, double length, int piece)
    {
        Span<double> h = stackalloc double[Radau.StageCount];
        for (int stage = 0; stage < h.Length; stage++)
        {
            h[stage] = problem.Drive.At(time + length * radau.Nodes[stage], piece);
        }

        double rounding = hierarchy.CountsJumps ? 1e-14 * jumpRate * length : 0, tolerance = Tolerance + rounding;
        var resolvent = ResolventFor(length, problem.Drive.At(time + length / 2, piece));
        hierarchy.SetDrive(Vector512.Create<double>(h));
        if (!Converge(series, length, resolvent, tolerance))
        {
            return 10;
        }

        // The polynomial obeys the equation at the stages. How far it fails to at the start measures the error.
        hierarchy.SetDrive(Vector512.Create(problem.Drive.At(time, piece)));
        DeriveAt(series, withIncrements: false);
        for (int i = 0; i < series.Length; i++)
        {
            modes[i] = Modes.Of(slopes[i][0] - Vector512.Dot(radau.SlopeAtStart, increments[i]) / length);
        }

        resolvent.Solve(modes, hierarchy.Powers);
        for (int i = 0; i < series.Length; i++)
        {
            errors[i] = Math.Abs(modes[i].Real[0]) + Math.Abs(modes[i].Imaginary[0]);
        }

        double error = RelativeError(series) / tolerance;
        for (int i = 0; i < series.Length && error <= 1; i++)
        {
            series[i] += increments[i][Radau.StageCount - 1];
        }

        return error;
    }

    /// <summary>Newton's iteration for the stages' increments, with frozen rates and without the coupling between powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Converge(double[] series, double length, Resolvent resolvent, double tolerance)
    {
        Array.Clear(increments);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < 60; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            DeriveAt(series, withIncrements: true);
            for (int i = 0; i < series.Length; i++)
            {
                modes[i] = radau.ToModes(slopes[i] - radau.Slopes(increments[i]) / length);
            }

            resolvent.Solve(modes, hierarchy.Powers);
            for (int i = 0; i < series.Length; i++)
            {
                var correction = radau.ToStages(modes[i]);
                increments[i] += correction;
                errors[i] = Vector512.Sum(Vector512.Abs(correction)) / Radau.StageCount;
            }

            // A correction takes one iteration to reach the next power, so the first few need not shrink.
            double change = RelativeError(series);
            if (change < tolerance / 300 || (iteration > hierarchy.Powers + 1 && !(change < 0.7 * previous)))
            {
                return change < tolerance;
            }

            previous = change;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DeriveAt(double[] series, bool withIncrements)
    {
        for (int i = 0; i < series.Length; i++)
        {
            values[i] = Vector512.Create(series[i]) + (withIncrements ? increments[i] : default);
        }

        hierarchy.Derive(values, slopes);
    }

    /// <summary>The worst power, both summed over the states and relative to each state's own probability, however rare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RelativeError(double[] series)
    {
        double worst = 0;
        for (int m = 0; m < hierarchy.Powers; m++)
        {
            double totalError = 0, total = SmallestScale, largestError = 0, largest = SmallestScale;
            for (int state = 0, i = m; i < series.Length; state++, i += hierarchy.Powers)
            {
                double size = Math.Abs(series[i]) + Math.Abs(increments[i][Radau.StageCount - 1]);
                (totalError, total) = (totalError + errors[i], total + size);
                largestError = double.MaxNative(largestError, errors[i] * inverseWeights[state]);
                largest = double.MaxNative(largest, size * inverseWeights[state]);
            }

            worst = Math.Max(worst, Math.Max(totalError / total, largestError / largest));
        }

        return double.IsNaN(worst) ? double.PositiveInfinity : worst;
    }

    private Resolvent ResolventFor(double length, double h)
    {
        double drift = hierarchy.Strength / Math.Max(problem.Drive.Peak, double.Epsilon);
        int found = cache.FindIndex(entry => Math.Abs(entry.Length / length - 1) < 1e-9 && Math.Abs(entry.Drive - h) * drift <= RateDrift);
        if (found < 0)
        {
            if (cache.Count >= Math.Clamp(1_000_000 / (pattern.Entries + pattern.Order.Length), 1, 32))
            {
                cache.RemoveAt(0);
            }

            cache.Add((length, h, new Resolvent(problem, pattern, edge => hierarchy.Rate(edge, h), radau.Eigenvalues * (1 / length), cancellation)));
        }

        return cache[found < 0 ? ^1 : found].Resolvent;
    }
}
