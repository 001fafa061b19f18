using System.Numerics;
using FastTrr.IO;
using FastTrr.Spectra;
using FastTrr.Tests.Langevin;
using FastTrr.Tests.Spins;

namespace FastTrr.Tests.Spectra;

/// <summary>Harmonics from samples, their settling time and their warnings.</summary>
public class SampledSpectrumTests
{
    private const string Transient = "the transient has not died out";

    private static readonly RunSettings Linear = Sines.Quick with { Order = 1, Estimators = [Estimator.Trr] };

    private static readonly Study ThreeSpins =
        Magnets.On(new Lattice(3), beta: 0.3, "s[1] + s[2]", "s[1] + s[2]*s[3]", field: 0.5).With(Sines.Quick);

    [Fact]
    public void ANetworkAgreesWithItsExactHarmonicsWithoutAWarning()
    {
        var study = Sines.TwoStates();

        var spectrum = Spectroscopy.Run(study, [0.1, 1, 5]);

        spectrum.Agrees(Sines.ExactFor(study, 0.1, 1, 5), errorByOrder: [0.01, 0.2, 3]);
        Assert.Equal(3 * 3 * 5, spectrum.Harmonics.Count);
        Assert.Empty(spectrum.Warnings);
    }

    [Fact]
    public void ALangevinSystemAgreesToo()
    {
        var study = StudyFile.Load("dipole").With(Sines.Quick with { Samples = 30_000, TimeStep = 0.03 });

        Spectroscopy.Run(study, [1]).Agrees(Sines.ExactFor(study, 1), errorByOrder: [0.01, 0.03, 0.3]);
    }

    [Fact]
    public void SpinsAgreeToo()
    {
        var study = ThreeSpins.Taking(30_000);

        Spectroscopy.Run(study, [1]).Agrees(Sines.ExactFor(study, 1), errorByOrder: [0.02, 0.2, 2]);
    }

    /// <summary>The magnetisation of Glauber's chain relaxes at the one rate 1 − tanh 2βJ.</summary>
    [Fact]
    public void AChainBeyondTheSolverSettlesByTrial()
    {
        const double Beta = 0.4;
        const string Magnetisation = "sum(s[i] for i in 1:32)";
        double rate = 1 - Math.Tanh(2 * Beta);
        double atRest = 32 * Beta * Math.Exp(2 * Beta);
        var study = Magnets.On(new Lattice(32), Beta, Magnetisation, Magnetisation).With(Linear).Taking(10_000);

        var spectrum = Spectroscopy.Run(study, [0.1, 1]);

        spectrum.Agrees(harmonic => atRest / new Complex(1, -harmonic.Omega / rate), errorByOrder: 0.02 * atRest);
        Assert.InRange(spectrum.SettlingTime.Value * rate, 3, 7);
        Assert.Empty(spectrum.Warnings);
    }

    /// <summary>A damped oscillator has no master equation here, and χ₁ = 1/(k − mω² − iγω).</summary>
    [Fact]
    public void AnOscillatorSettlesByTrialAndShowsItsResonance()
    {
        var study = Models.Of([new("x") { Mass = "1", Friction = "0.5" }], "x^2/2")
            .With(Linear with { Samples = 20_000 });
        const double RelaxationTime = 4;

        var spectrum = Spectroscopy.Run(study, [0.3, 1, 2]);

        spectrum.Agrees(h => 1 / new Complex(1 - h.Omega * h.Omega, -0.5 * h.Omega), errorByOrder: 0.04);
        Assert.InRange(spectrum.SettlingTime.Value, 3 * RelaxationTime, 7 * RelaxationTime);
        Assert.Empty(spectrum.Warnings);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e9)]
    public void TheSettlingTimeFollowsTheModelAndTheSamples(double totalRate)
    {
        double RelaxationsFor(double samples) => totalRate * Settling.TimeFor(
            new SpectrumStudy(Sines.TwoStates(totalRate: totalRate).Taking(samples), [1]), new RunOptions(), default);

        Assert.Equal(4, RelaxationsFor(1e3), tolerance: 0.1);
        Assert.Equal(10.8, RelaxationsFor(1e10), tolerance: 0.3);
    }

    [Fact]
    public void AStateThatIsNeverVisitedDoesNotSetTheSettlingTime()
    {
        var network = new Network(["a", "b", "trap"], [new("a", "b", 1, 1), new("b", "trap", 1e-30, 1e-2)]);
        var study = new Study(network, [0, 1, 2], Protocol.Step, [], Sines.Quick);

        Assert.InRange(Settling.TimeFor(new SpectrumStudy(study, [1]), new RunOptions(), default), 2, 3);
    }

    /// <summary>
    /// The bound pair turns over about once in a thousand units of time, and the other spins are free.
    /// </summary>
    [Fact]
    public void ASlowRelaxationBehindAQuickOneSetsTheSettlingTime()
    {
        const string Driven = "s[1] + s[3]";
        var model = new SpinModel { Bonds = [new(1, 2, 3.7), new(12, 13, 0.1)], Potential = Driven };
        var study = new SpectrumStudy(new Study(model, Protocol.Step, Linear), [1]);

        Assert.InRange(Settling.TimeFor(study, new RunOptions(), default), 2000, 10_000);
    }

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(0.01, false)]
    public void TheBiasOfADriveOnManySpinsIsNoticedAndNotTakenForATransient(double epsilon, bool warns)
    {
        var study = Magnets.On(new Lattice(100) { Coupling = 0 }, beta: 1, "M", observable: "M/N", field: 0.5)
            .With(Linear with { End = 4, Intervals = 4, Order = 3, Epsilon = epsilon, Samples = 10_000 });

        var spectrum = Spectroscopy.Run(study, [0.3], settlingTime: 8);

        Assert.Equal(warns, study.Run().Warnings.Any(warning => warning.Contains("χ₃ of O may have a finite-ε bias")));
        Assert.Equal(warns, spectrum.Warns("finite-ε"));
        Assert.False(spectrum.Warns(Transient));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(8, false)]
    public void ATransientIsNoticedWithOrWithoutAnExactSolution(double settlingTime, bool warns)
    {
        var unsolvable = Models.Of(Models.XAndY, "(x^2 + y^2)/2").With(Linear with { Samples = 30_000 });

        Assert.Equal(warns, Spectroscopy.Run(Sines.TwoStates().With(Linear), [1], settlingTime).Warns(Transient));
        Assert.Equal(warns, Spectroscopy.Run(unsolvable, [1], settlingTime).Warns(Transient));
    }

    [Theory]
    [InlineData(0.8, true)]
    [InlineData(0.02, false)]
    public void AFiniteEpsilonBiasIsNoticedWithOrWithoutAnExactSolution(double epsilon, bool warns)
    {
        var settings = Sines.Quick with { Epsilon = epsilon, Samples = 20_000, Estimators = [Estimator.Conventional] };
        var unsolvable = Models.Of(Models.XAndY, "x^4 + y^2", potential: "3*x").With(settings with { TimeStep = 0.02 });

        Assert.Equal(warns, Spectroscopy.Run(Sines.TwoStates().With(settings), [0.5]).Warns("finite-ε"));
        Assert.Equal(warns, Spectroscopy.Run(unsolvable, [2], settlingTime: 3).Warns("finite-ε"));
    }

    [Fact]
    public void HarmonicsWithTooFewEventsAreMarked()
    {
        var spectrum = Spectroscopy.Run(Sines.TwoStates(gap: 12).Taking(3000), [1]);

        Assert.All(spectrum.Harmonics, harmonic => Assert.True(harmonic.FewEvents));
        Assert.True(spectrum.Warns("few samples"));
    }

    [Fact]
    public void ATargetErrorIsForTheHarmonics()
    {
        var study = Sines.TwoStates().With(Linear with { Samples = 4_000_000, TargetError = 1e-3 });

        var harmonic = Spectroscopy.Run(study, [1]).Harmonics.Single();

        Assert.InRange(Math.Max(harmonic.StandardError.Real, harmonic.StandardError.Imaginary), 1e-4, 1e-3);
        Assert.InRange(harmonic.Samples, 1e5, 2e6);
    }

    [Fact]
    public void AFrequencyDependsOnNeitherTheOthersNorTheMachineNorTheStudysOwnTimes()
    {
        var study = Sines.TwoStates().Taking(5000);
        var other = study.DrivenBy(Protocol.FromFormula("t")).Where(run => run with { End = 7, Intervals = 3 });

        var alone = Spectroscopy.Run(study, [1], options: new RunOptions { Threads = 1, VectorWidth = 128 });
        var among = Spectroscopy.Run(other, [2, 1, 0.5], options: new RunOptions { Threads = 3 });

        Assert.Equal(
            alone.Harmonics.Select(harmonic => (harmonic.Value, harmonic.StandardError)),
            among.Harmonics.Where(h => h.Omega == 1).Select(harmonic => (harmonic.Value, harmonic.StandardError)));
    }

    [LongTheory]
    [InlineData("two states", 30_000)]
    [InlineData("dipole", 10_000)]
    [InlineData("three spins", 20_000)]
    public void IntervalsCoverNinetyFivePercent(string name, long samples)
    {
        const int Seeds = 400;
        double[] omegas = [0.7, 2];
        var study = name switch
        {
            "two states" => Sines.TwoStates(),
            "three spins" => ThreeSpins,
            _ => StudyFile.Load(name).With(Sines.Quick),
        };
        var truthOf = Sines.ExactFor(study, omegas);
        var settings = study.Settings with { Samples = samples, TimeStep = name == "dipole" ? 0.04 : null };
        var spectrum = new SpectrumStudy(study.With(settings), omegas);
        double settlingTime = Settling.TimeFor(spectrum, new RunOptions(), default);
        Harmonic[] Run(int seed, double omega)
        {
            var seeded = new SpectrumStudy(study.With(settings with { Seed = (ulong)seed }), omegas);
            var run = new FrequencyRun(seeded, new Schedule(omega, settlingTime, settings), new RunOptions());
            return run.Read(run.Runner.Continue(run.Runner.Start(), default), new(), solution: null).Harmonics;
        }

        double[] coverage = Enumerable.Range(1, Seeds)
            .SelectMany(seed => omegas.SelectMany(omega => Run(seed, omega)))
            .GroupBy(harmonic => (harmonic.Estimator, harmonic.Order))
            .Select(alike => alike.SelectMany(h => h.Misses(truthOf(h))).Average(miss => miss < 1.96 ? 1.0 : 0))
            .ToArray();

        Console.WriteLine($"Coverage of {name}: {string.Join(' ', coverage.Select(share => $"{share:P1}"))}");
        Assert.All(coverage, share => Assert.InRange(share, 0.93, 0.97));
    }
}
