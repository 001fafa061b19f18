using FastTrr.Estimation;
using FastTrr.Protocols;
using FastTrr.Settings;
using FastTrr.Simd;
using FastTrr.Statistics;

namespace FastTrr.Systems.Langevin;

/// <summary>
/// Chooses a time step. A guess from the fastest rates is halved for as long as a small run, with a seed of its
/// own, measures too large a bias.
/// </summary>
internal static class TimeStepChoice
{
    /// <summary>The bias that is allowed, as a share of a response's peak.</summary>
    public const double AllowedBias = 0.002;

    /// <summary>The guess times the fastest rate. In a harmonic trap it costs 0.1% of the variance.</summary>
    private const double StepTimesRate = 0.06;

    private const int MostHalvings = 4;

    /// <summary>The vector operations of one trial, of which a second holds some billions.</summary>
    private const double Budget = 1e9;

    /// <summary>A trial takes each step once whole, and once in two halves.</summary>
    private const int StepsWithProbe = 3;

    private const int FewestBlocks = 16;
    private const int MostBlocks = 64;

    /// <summary>A response's peak is known once it is this many standard errors.</summary>
    private const double ClearPeak = 8;

    /// <summary>Steps per interval are these times a power of ten, so that the step is a round number.</summary>
    private static readonly double[] RoundCounts = [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.4, 8, 10];

    public static double For(LangevinSystem system, Study study)
    {
        var run = study.Settings;
        double interval = run.End / run.Intervals;
        double step = interval / RoundedUp(interval * FastestRate(system, study) / StepTimesRate);
        var trial = study.With(run with { Seed = 0, Coupling = Coupling.Common });
        for (int halving = 0; halving < MostHalvings && IsTooLong(system, trial, step); halving++)
        {
            step /= 2;
        }

        return step;
    }

    private static double RoundedUp(double steps)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(1, steps))));
        return RoundCounts.Select(count => count * decade).First(count => count >= steps && double.IsInteger(count));
    }

    private static double FastestRate(LangevinSystem system, Study study)
    {
        double strongestDrive = study.Plan.Epsilons.Max(Math.Abs) * HeightOfProtocol(system, study);

        // The mean of h over a step is second-order accurate, and needs only half the resolution.
        return Math.Max(system.FastestRate(strongestDrive), RateOfProtocol(study.Drive, study.Settings.End) / 2);
    }

    /// <summary>
    /// The peak of h. A pulse that is shorter than a step acts through its area alone, and counts as lower.
    /// </summary>
    private static double HeightOfProtocol(LangevinSystem system, Study study)
    {
        double end = study.Settings.End;
        double step = Math.Min(StepTimesRate * system.QuickestTime, end);
        var area = study.Drive.IntegralOfPower(1);
        double MeanFrom(double time) => Math.Abs(area.At(time + step) - area.At(time)) / step;

        double largestMean = study.Drive.Survey(0, end).Max(point => MeanFrom(Math.Min(point.Time, end - step)));
        return Math.Min(study.Drive.Peak, 2 * largestMean);
    }

    /// <summary>For a sine, its angular frequency. In general, how quickly h varies on average.</summary>
    private static double RateOfProtocol(Waveform h, double end)
    {
        double[] values = [.. h.Survey(0, end).Select(point => point.Value)];
        double variation = values.Zip(values.Skip(1), (a, b) => Math.Abs(a - b)).Sum();
        return h.IsConstant ? 0 : Math.PI * variation / (h.Max - h.Min) / end;
    }

    /// <summary>A model too large for a trial keeps the guess. The run itself still measures the bias.</summary>
    private static bool IsTooLong(LangevinSystem system, Study trial, double step)
    {
        var compiled = new CompiledLangevin(system, trial, step, burnIn: null);
        double perVector = StepsWithProbe * compiled.SampleOperations + compiled.Starts.BurnInOperations;
        int vectors = (int)Math.Min(Budget / perVector, MostBlocks * compiled.Lanes / Wide.MostLanes);
        if (vectors < FewestBlocks)
        {
            return false;
        }

        int blocks = Math.Min(vectors, MostBlocks);
        try
        {
            var totals = Run(compiled, blocks, samplesPerBlock: vectors / blocks * Wide.MostLanes);
            return trial.Plan.Curves.Any(curve => IsBiased(new StepBias(trial, totals, curve)));
        }
        catch (InputException fault) when (fault.Key == TimeSteps.Key)
        {
            return true;
        }
    }

    private static Welford Run(CompiledLangevin compiled, int blocks, int samplesPerBlock)
    {
        var plan = compiled.Plan;
        var sampler = new LangevinSampler(compiled, VectorWidth.Widest) { ProbesWholeWave = true };
        var averages = new BlockAverages(plan);
        var totals = new Welford(plan.Length);
        double[] values = new double[plan.Length];
        for (int block = 0; block < blocks; block++)
        {
            // No run has negative blocks, so none shares these random numbers.
            sampler.Sample(-1 - block, samplesPerBlock, averages, CancellationToken.None);
            plan.Evaluate(averages, values);
            totals.Add(values, samplesPerBlock);
        }

        return totals;
    }

    private static bool IsBiased(StepBias bias)
    {
        double peak = bias.Values.Max(Math.Abs);
        return peak > ClearPeak * bias.StandardErrors.Max() && bias.Sizes.Max() > AllowedBias * peak;
    }
}
