using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector512<double>;

namespace FastTrr.Exact;

/// <summary>Takes single <see cref="Radau"/> steps of a master equation, and estimates their error.</summary>
internal sealed class CollocationStep(
    ExactProblem problem,
    Hierarchy hierarchy,
    Elimination pattern,
    CancellationToken cancellation)
{
    /// <summary>For an estimate of order 8. The step itself has order 15 and is far better.</summary>
    private const double Tolerance = 1e-10;

    /// <summary>The rounding that each jump leaves in the moments. No shorter step can remove it.</summary>
    private const double RoundingPerJump = 1e-14;

    /// <summary>Coefficients smaller than this, in their natural unit, are held to an absolute tolerance.</summary>
    private const double SmallestScale = 1e-2;

    /// <summary>Rarer states count as this rare, so that dividing by their probability cannot overflow.</summary>
    private const double SmallestProbability = 1e-250;

    private const int MostIterations = 60;

    /// <summary>Newton's iteration aims this many times below the tolerance, to stay out of the step's error.</summary>
    private const double NewtonMargin = 300;

    /// <summary>The iteration has stalled when a correction is no longer below this share of the last.</summary>
    private const double SlowestContraction = 0.7;

    /// <summary>The error that is reported when the iteration fails, so that the step is halved.</summary>
    private const double NotConverged = 10;

    /// <summary>The last stage lies at the step's end.</summary>
    private const int LastStage = Radau.StageCount - 1;

    private readonly Radau radau = Radau.Instance;
    private readonly ResolventCache resolvents = new(problem, hierarchy, pattern, cancellation);

    /// <summary>The unknowns: how far each coefficient has moved from the step's start at each stage.</summary>
    private readonly Stages[] increments = new Stages[hierarchy.Length];

    /// <summary>Each coefficient at each stage.</summary>
    private readonly Stages[] values = new Stages[hierarchy.Length];

    /// <summary>The time derivatives that the master equation gives for <see cref="values"/>.</summary>
    private readonly Stages[] slopes = new Stages[hierarchy.Length];

    /// <summary>How far the polynomial fails to obey the equation. A resolvent turns it into the correction.</summary>
    private readonly Modes[] defects = new Modes[hierarchy.Length];

    /// <summary>The size of each coefficient's latest correction or error.</summary>
    private readonly double[] errors = new double[hierarchy.Length];

    private readonly double[] inverseProbabilities =
        [.. problem.Equation.Equilibrium.Select(p => 1 / Math.Max(p, SmallestProbability))];

    /// <summary>Forward jumps per unit of time in equilibrium.</summary>
    private readonly double jumpRate =
        problem.Equation.Links.Sum(link => problem.Equation.Equilibrium[link.From] * link.Rate);

    /// <summary>
    /// Tries a step within one piece of the protocol. Returns its error over the tolerance,
    /// and moves the series on if that is at most 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(double[] series, double time, double length, int piece)
    {
        double rounding = hierarchy.CountsJumps ? RoundingPerJump * jumpRate * length : 0;
        double tolerance = Tolerance + rounding;
        var resolvent = resolvents.For(length, problem.Drive.At(time + length / 2, piece));

        hierarchy.SetDrive(DriveAtStages(time, length, piece));
        if (!FindIncrements(series, length, resolvent, tolerance))
        {
            return NotConverged;
        }

        hierarchy.SetDrive(Vector512.Create(problem.Drive.At(time, piece)));
        double error = EstimateError(series, length, resolvent) / tolerance;
        if (error <= 1)
        {
            for (int i = 0; i < series.Length; i++)
            {
                series[i] += increments[i][LastStage];
            }
        }

        return error;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stages DriveAtStages(double time, double length, int piece)
    {
        Span<double> h = stackalloc double[Radau.StageCount];
        for (int stage = 0; stage < h.Length; stage++)
        {
            h[stage] = problem.Drive.At(time + length * radau.Nodes[stage], piece);
        }

        return Vector512.Create<double>(h);
    }

    /// <summary>Newton's iteration for the stages' increments. Returns whether it met the tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindIncrements(double[] series, double length, Resolvent resolvent, double tolerance)
    {
        Array.Clear(increments);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double change = CorrectIncrements(series, length, resolvent);

            // A correction takes one iteration to reach the next power, so the first few need not shrink.
            bool mustShrink = iteration > hierarchy.Powers + 1;
            bool shrinks = change < SlowestContraction * previous;
            if (change < tolerance / NewtonMargin || (mustShrink && !shrinks))
            {
                return change < tolerance;
            }

            previous = change;
        }

        return false;
    }

    /// <summary>
    /// One iteration, with frozen rates and without the coupling between powers. Returns the relative change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CorrectIncrements(double[] series, double length, Resolvent resolvent)
    {
        for (int i = 0; i < series.Length; i++)
        {
            values[i] = Vector512.Create(series[i]) + increments[i];
        }

        hierarchy.Derive(values, slopes);
        for (int i = 0; i < series.Length; i++)
        {
            defects[i] = radau.ToModes(slopes[i] - radau.Slopes(increments[i]) / length);
        }

        resolvent.Solve(defects, hierarchy.Powers);
        for (int i = 0; i < series.Length; i++)
        {
            var correction = radau.ToStages(defects[i]);
            increments[i] += correction;
            errors[i] = Vector512.Sum(Vector512.Abs(correction)) / Radau.StageCount;
        }

        return RelativeError(series);
    }

    /// <summary>
    /// The polynomial obeys the equation at the stages. How far it fails to at the start measures the error.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EstimateError(double[] series, double length, Resolvent resolvent)
    {
        for (int i = 0; i < series.Length; i++)
        {
            values[i] = Vector512.Create(series[i]);
        }

        hierarchy.Derive(values, slopes);
        for (int i = 0; i < series.Length; i++)
        {
            double slopeOfPolynomial = Vector512.Dot(radau.SlopeAtStart, increments[i]) / length;
            defects[i] = Modes.Of(slopes[i][0] - slopeOfPolynomial);
        }

        // The resolvent damps the stiff modes, as the step itself does. Any one of its four shifts will do.
        resolvent.Solve(defects, hierarchy.Powers);
        for (int i = 0; i < series.Length; i++)
        {
            errors[i] = Math.Abs(defects[i].Real[0]) + Math.Abs(defects[i].Imaginary[0]);
        }

        return RelativeError(series);
    }

    /// <summary>The size of <see cref="errors"/> beside the series, in the power where it is worst.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RelativeError(double[] series)
    {
        double worst = 0;
        for (int power = 0; power < hierarchy.Powers; power++)
        {
            worst = Math.Max(worst, RelativeError(series, power));
        }

        return double.IsNaN(worst) ? double.PositiveInfinity : worst;
    }

    /// <summary>
    /// The worse of two measures: summed over the states, and relative to each state's own probability, however rare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RelativeError(double[] series, int power)
    {
        double totalError = 0;
        double totalSize = SmallestScale;
        double largestError = 0;
        double largestSize = SmallestScale;
        for (int state = 0; state < inverseProbabilities.Length; state++)
        {
            int i = state * hierarchy.Powers + power;
            double size = Math.Abs(series[i]) + Math.Abs(increments[i][LastStage]);
            totalError += errors[i];
            totalSize += size;
            largestError = double.MaxNative(largestError, errors[i] * inverseProbabilities[state]);
            largestSize = double.MaxNative(largestSize, size * inverseProbabilities[state]);
        }

        return Math.Max(totalError / totalSize, largestError / largestSize);
    }
}
