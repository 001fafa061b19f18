using System.Globalization;
using System.Numerics;
using FastTrr.Bench;
using FastTrr.IO;

namespace FastTrr.Tests.Spectra;

/// <summary>The harmonics by linear solves.</summary>
public class ExactSpectrumTests
{
    [Theory]
    [InlineData("four-state-sine", 1e-8)]
    [InlineData("dipole", 1e-5)]
    public void TheReferenceTablesAreMatched(string name, double tolerance)
    {
        string path = Path.Join(AppContext.BaseDirectory, "Data", "reference", $"{name}.spectrum.csv");
        string[][] rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

        var spectrum = Spectroscopy.Solve(StudyFile.Load(name), rows.Select(row => Number(row[3])));

        Assert.Equal(rows.Length, spectrum.Harmonics.Count);
        Assert.Empty(spectrum.Warnings);
        foreach (string[] row in rows)
        {
            var curve = spectrum.GetCurve(row[0], Estimator.Exact, (int)Number(row[1]), (int)Number(row[2]));
            var value = curve.Single(harmonic => harmonic.Omega == Number(row[3])).Value;
            Assert.InRange((value - new Complex(Number(row[4]), Number(row[5]))).Magnitude, 0, tolerance);
        }
    }

    /// <summary>The closed form is Diezemann's (arXiv:1203.1785).</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1.3, 1)]
    [InlineData(4, 1e12)]
    [InlineData(-2, 1e-9)]
    public void TwoStatesMatchTheClosedFormInAnyUnitOfTime(double gap, double totalRate)
    {
        double delta = Math.Tanh(gap / 2);
        Complex Cubic(double x) => (1 - delta * delta) / 4 / ((1 + x * x) * (1 + 9 * x * x)) * (
            delta * delta * new Complex(1 - 11 * x * x, 6 * x * (1 - x * x)) / (1 + 4 * x * x)
            + new Complex(2 * (5 * x * x - 1), 3 * x * (x * x - 3)) / 6);
        double[] reduced = [1e-9, 0.01, 0.4, 1, 7, 1e4];

        var spectrum = Spectroscopy.Solve(Sines.TwoStates(gap, totalRate), reduced.Select(x => x * totalRate));

        var misses = spectrum.GetCurve("M", Estimator.Exact, 3, 3).Zip(reduced, (found, x) => found.Value - Cubic(x));
        Assert.All(misses, miss => Assert.InRange(miss.Magnitude, 0, 1e-10));
    }

    [Theory]
    [InlineData("four-state-step", 400, 1e-9)]
    [InlineData("ion-channel", 10, 1e-7)]
    [InlineData("double-well", 400, 1e-4)]
    public void SlowHarmonicsAddUpToTheStaticResponse(string name, double longTime, double shareOfPeak)
    {
        var study = StudyFile.Load(name).DrivenBy(Protocol.Step).Where(run => run with { End = longTime });

        var slow = Spectroscopy.Solve(study, [1e-9 / longTime]);

        foreach (var response in Simulation.Solve(study).Responses)
        {
            var harmonics = slow.Harmonics.Where(h => (h.Observable, h.Order) == (response.Observable, response.Order));
            double tolerance = shareOfPeak * response.Values.Max(Math.Abs) + 1e-12;
            Assert.Equal(response.Values[^1], harmonics.Sum(harmonic => harmonic.Value.Real), tolerance);
        }
    }

    /// <summary>The small networks are factorised. The large one fills in, and is iterated on.</summary>
    [Theory]
    [InlineData(1, 6, 6)]
    [InlineData(2, 9, 5)]
    [InlineData(3, 20, 4)]
    [InlineData(4, 200, 3)]
    public void RandomNetworksSettleIntoTheirHarmonics(int seed, int states, int order)
    {
        const double Omega = 0.7;
        var random = new Random(seed);
        var network = RandomNetworks.Build(states, RandomNetworks.Regular(states, degree: 8, random), random);
        var settings = new RunSettings { End = 90, Intervals = 90, Order = order };
        var study = RandomNetworks.StudyOf(network, random, "cos(0.7*t)", settings);

        var spectrum = Spectroscopy.Solve(study, [Omega]);

        var overTime = Simulation.Solve(study);
        foreach (var response in overTime.Responses)
        {
            double PeriodicAt(double time) => spectrum.Harmonics
                .Where(harmonic => (harmonic.Observable, harmonic.Order) == (response.Observable, response.Order))
                .Sum(each => (each.Value * Complex.Exp(new Complex(0, -each.Multiple * Omega * time))).Real);

            double[] periodic = [.. overTime.Times.TakeLast(8).Select(PeriodicAt)];
            Check.Close(periodic, [.. response.Values.TakeLast(8)], 1e-8 * response.Values.Max(Math.Abs));
        }
    }

    [Fact]
    public void OrdersThatVanishBySymmetryAreZero()
    {
        var spectrum = Spectroscopy.Solve(Sines.TwoStates(gap: 0), [0.3]);

        Assert.All(spectrum.Harmonics, harmonic => Assert.Equal(harmonic.Order == 2, harmonic.Value == 0));
    }

    [Theory]
    [InlineData(1e6, false)]
    [InlineData(1e15, true)]
    public void RatesTooFarApartDrawAWarning(double fastRate, bool warns)
    {
        var network = new Network(["a", "b", "c"], [new("a", "b", fastRate, fastRate), new("b", "c", 1, 2)]);
        var study = new Study(network, [0, 1, 2], Protocol.Step, [], Sines.Quick);

        Assert.Equal(warns, Spectroscopy.Solve(study, [1]).Warns("rounding"));
    }
}
