using System.Numerics;
using FastTrr.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace FastTrr.Spectra;

/// <summary>
/// Fits harmonics to whole periods of a curve, by least squares. If the times divide the period evenly, this is the
/// Fourier sum. If they do not, it still keeps one harmonic from leaking into another.
/// </summary>
internal sealed class PeriodicFit
{
    public const string Transient = "the transient has not died out";

    /// <summary>A finite ε adds harmonics of this many further orders, which are fitted too if there is room.</summary>
    private const int FurtherHarmonics = 2;

    /// <summary>Times count as equal within this share of the longest step.</summary>
    private const double Tolerance = 0.02;

    private readonly Sinusoid drive;
    private readonly int order;
    private readonly int firstTime;
    private readonly double[] times;
    private readonly int fitted;

    /// <param name="allTimes">The curve's times.</param>
    /// <param name="drive">The harmonics are relative to its phase.</param>
    /// <param name="order">The highest harmonic that is wanted.</param>
    /// <param name="start">Where the periods begin.</param>
    /// <param name="periods">Their number.</param>
    /// <exception cref="InputException">A period holds too few times.</exception>
    public PeriodicFit(double[] allTimes, Sinusoid drive, int order, double start, int periods)
    {
        this.drive = drive;
        this.order = order;
        double end = start + periods * drive.Period;
        var steps = allTimes.Zip(allTimes.Skip(1), (from, to) => (From: from, To: to));
        double longestStep = steps.Where(step => step.To > start && step.From < end).Max(step => step.To - step.From);
        double timesPerPeriod = drive.Period / longestStep;
        int resolved = (int)Math.Min((timesPerPeriod * (1 + Tolerance) - 1) / 2, order + FurtherHarmonics);
        if (resolved < order)
        {
            throw InputException.Because(
                $"harmonic {order} needs {2 * order + 1} times in each period, but the data have {timesPerPeriod:0.#}.",
                $"Record more often{(resolved > 0 ? $", or set run.order to {resolved}" : "")}");
        }

        fitted = resolved;
        double slack = Tolerance * longestStep;
        firstTime = Array.FindIndex(allTimes, time => time >= start - slack);
        times = [.. allTimes.Skip(firstTime).TakeWhile(time => time <= end + slack)];
    }

    /// <summary>One for each k from 0 to the order.</summary>
    /// <param name="againstTransient">The remedy for a curve that is not yet periodic.</param>
    public HarmonicFilter[] Filters(string againstTransient)
    {
        // What is left of a transient shows as a slope. Fitting one too tells how much it has added.
        var periodic = Coefficients(Oscillations);
        var withSlope = Coefficients(time => [.. Oscillations(time), (times[^1] - time) / (times[^1] - times[0])]);
        var ofSlope = periodic - withSlope.RemoveRow(periodic.RowCount);
        HarmonicFilter FilterOf(int k) => new(
            drive.Omega, k, ProjectionOf(periodic, k), new Flaw(ProjectionOf(ofSlope, k), Transient, againstTransient));

        return [.. Enumerable.Range(0, order + 1).Select(FilterOf)];
    }

    /// <summary>The cosine and the sine of each harmonic, but for the sine of the steady one.</summary>
    private double[] Oscillations(double time)
    {
        double angle = drive.AngleAt(time);
        double[] Pair(int k) => [Math.Cos(k * angle), Math.Sin(k * angle)];

        return [1, .. Enumerable.Range(1, fitted).SelectMany(Pair)];
    }

    /// <summary>A row for each function, with the weights of the times in its fitted coefficient.</summary>
    private Matrix<double> Coefficients(Func<double, double[]> functionsAt)
    {
        // Each time counts for the span that is nearest to it, as in the trapezoidal rule.
        double SpanOf(int i) => times[Math.Min(i + 1, times.Length - 1)] - times[Math.Max(i - 1, 0)];

        var values = CreateMatrix.DenseOfRowArrays(times.Select(functionsAt));
        var weighted = values.MapIndexed((i, _, value) => value * SpanOf(i) / drive.Period).Transpose();
        return (weighted * values).PseudoInverse() * weighted;
    }

    /// <summary>Re[χ e^(−ikθ)] is Re χ · cos kθ + Im χ · sin kθ.</summary>
    private Projection ProjectionOf(Matrix<double> coefficients, int k)
    {
        Complex WeightAt(int i) => k == 0
            ? coefficients[0, i]
            : new Complex(coefficients[2 * k - 1, i], coefficients[2 * k, i]);

        return new Projection(firstTime, Enumerable.Range(0, times.Length).Select(WeightAt).ToArray());
    }
}
