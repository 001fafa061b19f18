using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>The drive h = A cos(ωt + φ).</summary>
internal sealed record Sinusoid(double Omega, double Phase = 0, double Amplitude = 1)
{
    /// <summary>The root mean square by which a recorded drive may miss its sinusoid, as a share of A.</summary>
    private const double MostResidual = 0.02;

    /// <summary>A swing counts once h is this share of its peak beyond zero, so that noise adds none.</summary>
    private const double ClearSwing = 0.3;

    /// <summary>From the first guess, Gauss and Newton's method has converged long before.</summary>
    private const int Corrections = 10;

    public double Period => Math.Tau / Omega;

    /// <summary>The sinusoid that some values follow, or null if they follow none.</summary>
    /// <param name="points">At rising times, over at least a period or so.</param>
    public static Sinusoid? Through((double Time, double Value)[] points)
    {
        double[] crossings = [.. Crossings(points)];
        if (crossings.Length == 0)
        {
            return null;
        }

        // A lone crossing lies in the middle of the only period.
        double halfPeriod = crossings.Length == 1
            ? (points[^1].Time - points[0].Time) / 2
            : (crossings[^1] - crossings[0]) / (crossings.Length - 1);
        var fit = AtFrequency(Math.PI / halfPeriod, points);
        for (int correction = 0; correction < Corrections && fit.Amplitude > 0; correction++)
        {
            fit = AtFrequency(fit.BetterFrequency(points), points);
        }

        fit = fit with { Omega = Frequencies.Rounded(fit.Omega) };
        double residual = Math.Sqrt(points.Average(point => Math.Pow(point.Value - fit.At(point.Time), 2)));
        return residual < MostResidual * fit.Amplitude && fit.Omega > 0 ? fit : null;
    }

    public double AngleAt(double time) => Omega * time + Phase;

    public double At(double time) => Amplitude * Math.Cos(AngleAt(time));

    public override string ToString()
    {
        double phase = Math.Round(Phase, digits: 3);
        return Invariant($"h = {Amplitude:g4} cos({Omega:g6} t {(phase < 0 ? '−' : '+')} {Math.Abs(phase)})");
    }

    /// <summary>The times half-way between the end of one swing and the start of the opposite one.</summary>
    private static IEnumerable<double> Crossings((double Time, double Value)[] points)
    {
        double threshold = ClearSwing * points.Max(point => Math.Abs(point.Value));
        var swings = points.Where(point => Math.Abs(point.Value) > threshold).ToArray();
        return swings.Zip(swings.Skip(1))
            .Where(pair => pair.First.Value * pair.Second.Value < 0)
            .Select(pair => (pair.First.Time + pair.Second.Time) / 2);
    }

    private static Sinusoid AtFrequency(double omega, (double Time, double Value)[] points)
    {
        double[] parts = Regress(points, time => Math.Cos(omega * time), time => Math.Sin(omega * time));
        return new Sinusoid(omega, Phase: Math.Atan2(-parts[1], parts[0]), double.Hypot(parts[0], parts[1]));
    }

    private static double[] Regress((double Time, double Value)[] points, params Func<double, double>[] functions)
    {
        var values = CreateMatrix.Dense(points.Length, functions.Length, (i, j) => functions[j](points[i].Time));
        var wanted = CreateVector.Dense([.. points.Select(point => point.Value)]);
        return [.. values.TransposeThisAndMultiply(values).PseudoInverse() * values.TransposeThisAndMultiply(wanted)];
    }

    /// <summary>A small error in ω shows as a part out of phase that grows with the time.</summary>
    private double BetterFrequency((double Time, double Value)[] points)
    {
        double duration = points[^1].Time;
        double[] parts = Regress(
            points,
            time => Math.Cos(AngleAt(time)),
            time => Math.Sin(AngleAt(time)),
            time => -Math.Sin(AngleAt(time)) * time / duration);
        return Omega + parts[2] / (Amplitude * duration);
    }
}
