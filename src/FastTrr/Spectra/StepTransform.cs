using System.Numerics;
using FastTrr.Estimation;

namespace FastTrr.Spectra;

/// <summary>
/// Finds χ₁(ω) = ∫ e^(iωt) dχ₁(t) from the response to a step, which is taken to be straight between its times and
/// flat after the last.
/// </summary>
internal static class StepTransform
{
    /// <summary>What this last share of the curve adds stands in for all that lies beyond its end.</summary>
    private const double TailShare = 0.25;

    /// <summary>An error that goes as the step squared is a third of the change from doubling the step.</summary>
    private const double ShareOfDoubling = 1.0 / 3;

    /// <exception cref="InputException">The times are too far apart for the frequency.</exception>
    public static HarmonicFilter At(double omega, double[] times)
    {
        const int TimesPerPeriod = 3;
        double longestStep = times.Zip(times.Skip(1), (from, to) => to - from).Max();
        double highest = Math.Tau / (TimesPerPeriod * longestStep);
        if (omega > highest)
        {
            throw InputException.Because(
                $"ω = {omega} needs {TimesPerPeriod} times in each period, but they are {longestStep:g4} apart.",
                $"These data reach ω = {highest:g3}");
        }

        int[] all = [.. Enumerable.Range(0, times.Length)];
        int[] everyOther = [.. all.Where(i => i % 2 == 0 || i == all[^1])];
        int[] inTail = [.. all.Where(i => times[i] >= (1 - TailShare) * times[^1])];
        var whole = Weights(omega, times, all);
        var ofSteps = Weights(omega, times, everyOther).Zip(whole, (coarse, fine) => ShareOfDoubling * (coarse - fine));
        return new HarmonicFilter(
            omega,
            Multiple: 1,
            new Projection(firstTime: 0, whole),
            new Flaw(
                new Projection(firstTime: 0, Weights(omega, times, inTail)),
                "the response has not levelled off within the window",
                "Lengthen data.window."),
            new Flaw(
                new Projection(firstTime: 0, ofSteps.ToArray()),
                "the times are too far apart for this frequency",
                "Record more often, or raise run.intervals."));
    }

    /// <summary>The integral over the straight pieces between some of the times.</summary>
    private static Complex[] Weights(double omega, double[] times, int[] used)
    {
        var weights = new Complex[times.Length];
        foreach (var (from, to) in used.Zip(used.Skip(1)))
        {
            double halfAngle = omega * (times[to] - times[from]) / 2;
            double middleAngle = omega * (times[to] + times[from]) / 2;
            var mean = Complex.FromPolarCoordinates(Math.Sin(halfAngle) / halfAngle, middleAngle);
            weights[to] += mean;
            weights[from] -= mean;
        }

        return weights;
    }
}
