using System.Xml.Linq;
using FastTrr.IO;

namespace FastTrr.Tests.Cli;

/// <summary>The files, the messages and the resuming of <c>fasttrr spectrum</c>.</summary>
public class SpectrumCommandTests : Scratch
{
    private static readonly string[] Sampled = ["spectrum", "four-state-step", "--samples", "3000", "--settle", "20"];

    [Fact]
    public void ARangeOfFrequenciesBecomesATableAndAFigureThatPlotRedraws()
    {
        Succeeds("spectrum", "four-state-sine", "--exact", "--omega", "0.01:100:5", "--csv", "-o", At("out"));
        string figure = File.ReadAllText(At("out/spectrum-X.svg"));
        File.Delete(At("out/spectrum-X.svg"));

        Succeeds("plot", At("out"));

        string[] lines = File.ReadAllLines(At("out/spectrum.csv"));
        Assert.Equal(
            "observable,estimator,order,harmonic,omega,real,imag,stderr_real,stderr_imag,exact_real,exact_imag,"
            + "epsilon,samples,few_events",
            lines[0]);
        Assert.Equal(["0.01", "0.1", "1", "10", "100"], lines[1..6].Select(line => line.Split(',')[4]));
        Assert.Equal(figure, File.ReadAllText(At("out/spectrum-X.svg")));
        Assert.Contains(XDocument.Parse(figure).Descendants(), element => element.Value.StartsWith("χ₃⁽¹⁾"));
    }

    [Fact]
    public void AStudyNeedsNeitherAnEndNorAProtocol()
    {
        string study = Write("study.toml", """
            [system]
            kind = "langevin"
            coordinates = [{ name = "x" }]
            energy = "x^2"
            [perturbation]
            potential = "x"
            """);

        Succeeds("spectrum", study, "--exact", "--omega", "2", "-o", At("out"));

        var linear = ResultFolder.ReadSpectrum(At("out")).Harmonics[0].Value;
        Assert.Equal(0.25, linear.Real, tolerance: 1e-5);
        Assert.Equal(0.25, linear.Imaginary, tolerance: 1e-5);
    }

    [Fact]
    public void ResumingAddsFrequenciesAndGivesTheSameBits()
    {
        Succeeds([.. Sampled, "--omega", "0.1,0.3,1", "--csv", "-o", At("whole")]);
        Succeeds([.. Sampled, "--omega", "0.3", "--csv", "-o", At("parts")]);

        var (_, notes) = Succeeds([.. Sampled, "--omega", "0.1,0.3,1", "--resume", "-o", At("parts")]);

        Assert.Contains("Resuming after 1 of 3 frequencies", notes);
        Assert.Equal(File.ReadAllText(At("whole/spectrum.csv")), File.ReadAllText(At("parts/spectrum.csv")));
    }

    [LinuxFact]
    public void AKilledRunKeepsItsFinishedFrequencies()
    {
        string[] command = ["spectrum", "four-state-step", "--samples", "3e4", "--settle", "20", "-o", At("out")];
        using var process = Launch([.. command, "--omega", "0.1,1000"]);
        while (!File.Exists(At("out/spectrum.parquet")) && !process.HasExited)
        {
            Thread.Sleep(millisecondsTimeout: 10);
        }

        process.Kill();
        process.WaitForExit();

        var kept = ResultFolder.ReadSpectrum(At("out"));
        Assert.True(kept.IsPartial);
        Assert.Equal([0.1], kept.Omegas);
        Succeeds([.. command, "--omega", "0.1,0.2", "--resume"]);
        Assert.False(ResultFolder.ReadSpectrum(At("out")).IsPartial);
    }

    [Fact]
    public void ACancelledRunReturnsItsFinishedFrequencies()
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Progress = new CancelAfter(samples: 100_000, stop) };

        var spectrum = Spectroscopy.Run(Studies.Step.Taking(1e5), [0.1, 30], 20, options, stop.Token);

        Assert.True(spectrum.IsPartial);
        Assert.Equal([0.1], spectrum.Omegas);
    }

    [Theory]
    [InlineData("--omega 1 --seed 2 --resume", "run.seed")]
    [InlineData("--omega 2 --resume", "it has ω = 1")]
    [InlineData("--omega 1", "already holds results")]
    public void AnotherSpectrumIsNeitherResumedNorReplaced(string options, string cause)
    {
        Succeeds([.. Sampled, "--omega", "1", "-o", At("out")]);
        var before = Snapshot("out");

        var (code, _, errors) = Command([.. Sampled, .. options.Split(' '), "-o", At("out")]);

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
        Assert.Equal(before, Snapshot("out"));
    }

    [Theory]
    [InlineData("four-state-step", "give the frequencies")]
    [InlineData("absent.toml", "neither a file nor a built-in study")]
    [InlineData("four-state-step --omega 0", "--omega: must be positive")]
    [InlineData("four-state-step --omega=-1,2", "--omega: must be positive")]
    [InlineData("four-state-step --omega fast", "--omega: expected a number")]
    [InlineData("four-state-step --omega 1:10", "FIRST:LAST:COUNT")]
    [InlineData("four-state-step --omega 0:10:5", "--omega: must be positive")]
    [InlineData("four-state-step --omega 1:10:1", "a count from 2")]
    [InlineData("four-state-step --omega 1:10:1e9", "a count from 2 to 10,000")]
    [InlineData("four-state-step --omega 1,1e6", "ω = 1000000 is too high to sample")]
    [InlineData("four-state-step --omega 1e-15", "ω = 1E-15")]
    [InlineData("four-state-step --omega 1e-40 --exact", "too low")]
    [InlineData("four-state-step --omega 1 --settle=-1", "--settle: must be a time from 0")]
    [InlineData("four-state-step --omega 1 --settle 1 --exact", "--settle does not apply")]
    [InlineData("four-state-step --omega 1 --end 3", "--end does not apply")]
    [InlineData("duffing --omega 1 --exact", "only for one overdamped coordinate")]
    public void BadInputIsRefusedWithItsCause(string arguments, string cause)
    {
        var (code, _, errors) = Command(["spectrum", .. arguments.Split(' '), "-o", At("out")]);

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
        Assert.False(Directory.Exists(At("out")));
    }

    private sealed class CancelAfter(long samples, CancellationTokenSource stop) : IProgress<long>
    {
        public void Report(long value)
        {
            if (value > samples)
            {
                stop.Cancel();
            }
        }
    }
}
