using System.Numerics;

namespace FastTrr.Tests.Spectra;

/// <summary>Small studies for spectra, and ways to judge harmonics.</summary>
internal static class Sines
{
    public static RunSettings Quick { get; } =
        new() { End = 1, Samples = 100_000, Epsilon = 0.05, Centre = true, Estimators = Studies.AllEstimators };

    /// <summary>M = ±1 with V = O = M, the lower state ahead by an energy Δ, and a sum of rates of 1.</summary>
    public static Study TwoStates(double gap = 1, double totalRate = 1)
    {
        double up = totalRate / (1 + Math.Exp(gap));
        var network = new Network(["low", "high"], [new Transition("low", "high", up, totalRate - up)]);
        return new Study(network, [1, -1], Protocol.Step, [new Observable("M", [1, -1])], Quick);
    }

    /// <summary>
    /// How many standard errors each part lies from the truth. The steady harmonic has only one part.
    /// </summary>
    public static double[] Misses(this Harmonic harmonic, Complex truth)
    {
        var miss = harmonic.Value - truth;
        double real = Math.Abs(miss.Real) / harmonic.StandardError.Real;
        return harmonic.Multiple == 0 ? [real] : [real, Math.Abs(miss.Imaginary) / harmonic.StandardError.Imaginary];
    }

    /// <summary>Within five standard errors, which are small enough to mean something.</summary>
    public static void Agrees(this Spectrum spectrum, Func<Harmonic, Complex> truthOf, params double[] errorByOrder)
    {
        Assert.NotEmpty(spectrum.Harmonics);
        foreach (var harmonic in spectrum.Harmonics)
        {
            string name = $"{harmonic.Label} at ω = {harmonic.Omega}";
            double worst = harmonic.Misses(truthOf(harmonic)).Max();
            double error = Math.Max(harmonic.StandardError.Real, harmonic.StandardError.Imaginary);
            Assert.True(worst < 5, $"{name} is {worst:F1} standard errors off");
            Assert.True(error < errorByOrder[harmonic.Order - 1], $"{name} has an error of {error:G3}");
        }
    }

    /// <summary>The true value of a harmonic, from a solution at its frequency.</summary>
    public static Func<Harmonic, Complex> ExactFor(Study study, params double[] omegas)
    {
        var solved = Spectroscopy.Solve(study, omegas);
        return harmonic => solved.GetCurve(harmonic.Observable, Estimator.Exact, harmonic.Order, harmonic.Multiple)
            .MinBy(exact => Math.Abs(exact.Omega - harmonic.Omega)).Value;
    }

    public static bool Warns(this Spectrum spectrum, string words) => spectrum.Warnings.Any(w => w.Contains(words));
}
