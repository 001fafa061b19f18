using System.Numerics;
using FastTrr.IO;
using FastTrr.Spectra;
using FastTrr.Tests.Recorded;

namespace FastTrr.Tests.Spectra;

/// <summary>Harmonics of recorded data.</summary>
public class RecordedSpectrumTests : Scratch
{
    private const string TwoStates = """
        [system]
        states = ["low", "high"]
        transitions = [{ from = "low", to = "high", rate = 0.3, reverse = 0.7 }]
        [perturbation]
        potential = [1, -1]
        protocol = "PROTOCOL"
        [observables]
        M = [1, -1]
        [run]
        end = 13
        intervals = 260
        epsilon = 0.05
        """;

    /// <summary>The rows do not divide the period, and the drive has an amplitude and a phase.</summary>
    [Fact]
    public void PathsOfASineGiveTheExactHarmonics()
    {
        const string Drive = "2*sin(1.1*t + 0.4)";
        string study = Write("study.toml", TwoStates.Replace("PROTOCOL", Drive));
        Succeeds("paths", study, "--samples", "5000", "-o", At("paths.parquet"));
        string experiment = Write("experiment.toml", $"""
            [data]
            files = ['paths.parquet']
            trajectory = 'trajectory'
            [perturbation]
            potential = 'M'
            protocol = '{Drive}'
            [observables]
            M = 'M'
            [run]
            order = 3
            """);

        var (output, errors) = Succeeds("spectrum", experiment, "-o", At("out"));

        var spectrum = ResultFolder.ReadSpectrum(At("out"));
        spectrum.Agrees(Sines.ExactFor(StudyFile.Load(study), 1.1), errorByOrder: [0.03, 0.3, 3]);
        Assert.Equal([1.1], spectrum.Omegas);
        Assert.Contains("h = 2 cos(1.1 t − 1.171), 1 period", output);
        Assert.DoesNotContain("transient", errors);
    }

    [Fact]
    public void AnySumOfHarmonicsIsRecoveredAtUnevenTimesAndAnyPhase()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 50; trial++)
        {
            var drive = new Sinusoid(Math.Pow(10, 12 * random.NextDouble() - 6), Phase: 7 * random.NextDouble());
            int order = random.Next(1, 7);
            double step = drive.Period / (3 * order + 6 + 20 * random.NextDouble());
            double[] times = [.. Enumerable.Range(0, 200).Select(i => step * (i + 0.2 * random.NextDouble()))];
            Complex[] truth = [.. Enumerable.Range(0, order + 1).Select(k => new Complex(random.NextDouble(), k))];
            double ValueAt(double time) =>
                truth.Select((chi, k) => (chi * Complex.Exp(new Complex(0, -k * drive.AngleAt(time)))).Real).Sum();

            var fit = new PeriodicFit(times, drive, order, start: 9.7 * step, periods: random.Next(1, 4));

            double[] curve = Array.ConvertAll(times, ValueAt);
            foreach (var filter in fit.Filters(againstTransient: ""))
            {
                Assert.InRange((filter.Value.Of(curve) - truth[filter.Multiple]).Magnitude, 0, 1e-9);
            }
        }
    }

    [Fact]
    public void ANoisyRecordedDriveGivesItsFrequencyAmplitudeAndPhase()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 100; trial++)
        {
            var truth = new Sinusoid(Math.Exp(20 * random.NextDouble()), 6 * random.NextDouble(), 1e-3 + trial);
            double end = truth.Period * (1 + 30 * Math.Pow(random.NextDouble(), 4));
            double Noisy(double time) => truth.At(time) + 0.003 * truth.Amplitude * HarmonicTrap.Normal(random);
            var times = Enumerable.Range(1, 600).Select(i => end * i / 600).ToArray();

            var found = Sinusoid.Through([.. times.Select(time => (time, Noisy(time)))]);

            Assert.All(times, time => Assert.Equal(truth.At(time), found.At(time), 0.003 * truth.Amplitude));
        }
    }

    [Theory]
    [InlineData("1", 40, null, "needs a sinusoid")]
    [InlineData("sin(t) + 0.3", 40, null, "needs a sinusoid")]
    [InlineData("sin(t) + sin(2.5*t)/5", 40, null, "needs a sinusoid")]
    [InlineData("sin(0.5*t)", 40, null, "no whole period of 12.5664")]
    [InlineData("sin(t)", 40, 5.0, "no whole period of 6.28319 after the settling time")]
    [InlineData("sin(5*t)", 40, null, "harmonic 3 needs 7 times in each period, but the data have 5")]
    [InlineData("sin(40*t)", 40, null, "harmonic 3 needs 7 times in each period, but the data have 0.6")]
    public void DataWithoutWholeResolvedPeriodsAreRefused(string protocol, int steps, double? settle, string cause)
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step: 0.25, steps) };
        Recording[] recordings = [trap.Record(-0.1, 50), trap.Record(0, 50), trap.Record(0.1, 50)];

        var fault = Assert.Throws<InputException>(() =>
            Spectroscopy.Analyze(trap.Times, recordings, Protocol.FromFormula(protocol), settlingTime: settle));

        Assert.Contains(cause, fault.Message);
    }

    /// <summary>x² of a trap relaxes at the rate 2, and a step of V = −x²/2 lowers it by 1.</summary>
    [Fact]
    public void OneTraceInEquilibriumGivesTheLinearSpectrum()
    {
        // The windows of an ordinary analysis start at this frequency, which would be far noisier than the others.
        const double SixteenPerWindow = 8 * Math.PI;

        var spectrum = OfTrace(step: 0.05, window: 4, omegas: [0.1, 1, 2, 8, SixteenPerWindow]);

        spectrum.Agrees(harmonic => -1 / new Complex(1, -harmonic.Omega / 2), errorByOrder: 0.04);
        Assert.Empty(spectrum.Warnings);
    }

    [Theory]
    [InlineData(0.05, 0.5, 0.1, "has not levelled off")]
    [InlineData(0.5, 4, 3, "too far apart for this frequency")]
    public void AShortWindowOrCoarseRowsDrawAWarning(double step, double window, double omega, string cause) =>
        Assert.True(OfTrace(step, window, omegas: [omega]).Warns(cause));

    [Fact]
    public void AFrequencyBeyondTheRowsOfATraceIsRefused()
    {
        var fault = Assert.Throws<InputException>(() => OfTrace(step: 0.5, window: 4, omegas: [1, 5]));

        Assert.Contains("These data reach ω = 4.19", fault.Message);
    }

    private static Spectrum OfTrace(double step, double window, double[] omegas)
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step, steps: 400_000) };
        var settings = new AnalysisSettings { Window = window };
        return Spectroscopy.AnalyzeEquilibrium(trap.Times, trap.Record(0, trajectories: 1), omegas, settings);
    }
}
