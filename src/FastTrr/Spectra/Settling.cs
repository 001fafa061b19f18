using FastTrr.Exact;
using FastTrr.Input;

namespace FastTrr.Spectra;

/// <summary>Chooses how long to wait for the transient.</summary>
internal static class Settling
{
    public const string Key = "settle";

    /// <summary>However few the samples, the transient falls to 2% of what it was.</summary>
    private const double FewestRelaxations = 4;

    /// <summary>A harmonic shows up to a sixth of what is left, and that should be a third of the noise.</summary>
    private const double ShareShown = 0.5;

    /// <exception cref="InputException">A given time is negative or not finite.</exception>
    public static double? Checked(double? settlingTime)
    {
        if (settlingTime is not (null or (>= 0 and <= 1e100)))
        {
            throw InputException.At(Key, $"must be a time from 0, but is {settlingTime}");
        }

        return settlingTime;
    }

    /// <summary>The transient falls as e^(−t/τ), and must sink below a noise that falls as 1/√N.</summary>
    public static double TimeFor(SpectrumStudy study, RunOptions options, CancellationToken cancellation)
    {
        double relaxation = Solved(study, cancellation) ?? new RelaxationTrial(study, options).Measure(cancellation);
        double relaxations = Math.Max(FewestRelaxations, Math.Log(ShareShown * Math.Sqrt(study.Settings.Samples)));
        return Digits.Round(relaxations * relaxation, significant: 2);
    }

    /// <summary>Null if the system is beyond the solver.</summary>
    private static double? Solved(SpectrumStudy study, CancellationToken cancellation)
    {
        try
        {
            return new HarmonicSolver(study.Pose(highestOmega: 0), cancellation).RelaxationTime();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
