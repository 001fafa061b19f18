using FastTrr.Results;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>A difference at one time, measured against a response's standard error there.</summary>
internal readonly record struct Deviation(double Time, double Size, double StandardErrors)
{
    /// <summary>A bias of more standard errors than this lies outside the band that the figures draw.</summary>
    public const double NoticeableBias = 2;

    /// <summary>Noise alone does not take an estimate this many standard errors from the truth.</summary>
    public const double ClearOfNoise = 5;

    /// <summary>Differences below this share of the peak are the rounding of 32-bit lanes.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Where two curves are the most standard errors apart.</summary>
    public static Deviation Largest(IReadOnlyList<double> curve, IReadOnlyList<double> reference, Estimate estimate) =>
        Largest([.. curve.Zip(reference, (value, wanted) => value - wanted)], estimate);

    /// <summary>Where a difference is the most standard errors. All zero if it is nowhere more than rounding.</summary>
    public static Deviation Largest(double[] differences, Estimate estimate)
    {
        var response = estimate.Response;
        double negligible = Rounding * response.Values.Max(Math.Abs);
        Deviation largest = default;
        for (int i = 0; i < differences.Length; i++)
        {
            double size = Math.Abs(differences[i]);
            double error = response.StandardErrors[i];
            bool isTrusted = error > 0 && response.Scarcities[i] <= Scarcity.HeavyTail;
            if (size > negligible && isTrusted && size / error > largest.StandardErrors)
            {
                largest = new Deviation(estimate.Set.Plan.Times[i], size, size / error);
            }
        }

        return largest;
    }

    public override string ToString() =>
        Invariant($"{Size:g2} at t = {Time:g4}, {StandardErrors:0.#} times its standard error");
}
