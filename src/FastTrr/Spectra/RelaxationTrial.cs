using FastTrr.Input;
using FastTrr.Running;
using FastTrr.Settings;

namespace FastTrr.Spectra;

/// <summary>
/// Measures the relaxation time of a system that has no master equation. Small runs under a step, with a seed of
/// their own, grow longer until the responses level off.
/// </summary>
internal sealed class RelaxationTrial(SpectrumStudy spectrum, RunOptions options)
{
    private const int Intervals = 64;

    /// <summary>The first run, in units of the system's quickest time.</summary>
    private const double FirstLength = 16;

    private const double Growth = 3;

    /// <summary>The work of one run, in about nanoseconds.</summary>
    private const double UsualWork = 3e8;

    /// <summary>A run that needs more even for the fewest samples is not worth the wait.</summary>
    private const double MostWork = 6e10;

    private const int FewestSamples = 1 << 10;
    private const int MostSamples = 1 << 18;

    /// <summary>After so many runs without any clear response, there is taken to be none.</summary>
    private const int MostBlankRuns = 3;

    /// <summary>A response that has arrived within so many intervals is too quick for that run to time.</summary>
    private const int FewestTimed = 3;

    /// <exception cref="InputException">The responses do not level off.</exception>
    public double Measure(CancellationToken cancellation)
    {
        var quick = FirstLevel(from: FirstLength * spectrum.Study.System.QuickestTime, cancellation);

        // A much slower relaxation leaves a short run level. The burn-in of the starts has had to outlast it.
        double burnIn = spectrum.Study.Completed.BurnIn ?? 0;
        double outlasting = burnIn / 2;
        if (outlasting < Growth * quick.End || AffordableSamples(outlasting) is null)
        {
            return quick.RelaxationTime;
        }

        var slow = FirstLevel(from: outlasting, cancellation);
        return slow.Arrival < FewestTimed ? quick.RelaxationTime : Math.Max(quick.RelaxationTime, slow.RelaxationTime);
    }

    private Level FirstLevel(double from, CancellationToken cancellation)
    {
        int blankRuns = 0;
        for (double end = from; AffordableSamples(end) is long samples; end *= Growth)
        {
            Approach[] clear = [.. Run(end, samples, cancellation).Where(approach => approach.IsClear)];
            if (clear.Length > 0 && clear.All(approach => approach.Arrival <= Intervals / 2))
            {
                double intervals = clear.Max(approach => approach.RelaxationTime);
                return new Level(end, clear.Max(approach => approach.Arrival), intervals * end / Intervals);
            }

            blankRuns += clear.Length == 0 ? 1 : 0;
            if (blankRuns == MostBlankRuns)
            {
                return new Level(end, Arrival: 0, RelaxationTime: end / FirstLength);
            }
        }

        throw InputException.Because(
            $"no settling time was found: the response to a step does not level off in a short trial.",
            $"Give one with --settle");
    }

    /// <summary>The second order shows the modes that symmetry keeps from the first.</summary>
    private Study StudyUntil(double end) => spectrum.Study.With(spectrum.SettingsUntil(end, Intervals) with
    {
        Order = Math.Min(spectrum.Settings.Order, 2),
        Accuracy = 2,
        Estimators = [Estimator.Trr, Estimator.Conventional],
        Coupling = Coupling.Common,
        Centre = true,
        Seed = 0,
    });

    /// <summary>Null if even the fewest would take too long.</summary>
    private long? AffordableSamples(double end)
    {
        try
        {
            double work = StudyUntil(end).Compile().Cost.Work;
            bool isAffordable = work * FewestSamples <= MostWork;
            return isAffordable ? (long)Math.Clamp(UsualWork / work, FewestSamples, MostSamples) : null;
        }
        catch (InputException fault) when (fault.Key is StudyKeys.End or TimeSteps.Key)
        {
            return null;
        }
    }

    private IEnumerable<Approach> Run(double end, long samples, CancellationToken cancellation)
    {
        var study = spectrum.Study.With(StudyUntil(end).Settings with { Samples = samples });
        var runner = new Runner(study, options with { Progress = null });
        var totals = runner.Continue(runner.Start(), cancellation).Totals;
        cancellation.ThrowIfCancellationRequested();
        var curves = study.Plan.Curves.Select(study.Plan.Response);
        return curves.Select(curve => new Approach(totals.Means[curve], totals.StandardErrors(curve)));
    }

    /// <summary>A run in which the responses have levelled off, after so many of its intervals.</summary>
    private sealed record Level(double End, int Arrival, double RelaxationTime);

    /// <summary>How a response nears its last level. Times are counted in intervals.</summary>
    private sealed class Approach(double[] values, double[] errors)
    {
        /// <summary>A response is judged only if its peak is so many standard errors.</summary>
        private const double ClearPeak = 12;

        /// <summary>It has arrived once it stays within this share of its peak, or within the noise.</summary>
        private const double Near = 0.02;

        private const double Noise = 4;

        private readonly double peak = values.Max(Math.Abs);
        private readonly double level = values.TakeLast(Intervals / 4).Average();

        public bool IsClear => peak > ClearPeak * errors.Max();

        public int Arrival => ArrivalWithin(Margin);

        /// <summary>
        /// From the whole decay, or from its last factor of e if a small part is slower than the rest.
        /// </summary>
        public double RelaxationTime =>
            Math.Max(Arrival / Math.Log(peak / Margin), Arrival - ArrivalWithin(Math.E * Margin));

        private double Margin => Math.Max(Near * peak, Noise * errors.Max());

        private int ArrivalWithin(double margin) =>
            1 + Math.Max(0, Array.FindLastIndex(values, value => Math.Abs(value - level) > margin));
    }
}
