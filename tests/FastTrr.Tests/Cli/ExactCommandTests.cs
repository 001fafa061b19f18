using FastTrr.Cli;
using FastTrr.Cli.Commands;
using FastTrr.Cli.Display;
using FastTrr.IO;
using FastTrr.Running;

namespace FastTrr.Tests.Cli;

/// <summary><c>exact</c> shows how far it is, stops or refuses, and is offered where sampling is hopeless.</summary>
public class ExactCommandTests : UsersFolder
{
    private const string Pointer = "use 'fasttrr exact'";

    [Fact]
    public void RatesTooFarApartAreRefused()
    {
        var (code, _, errors) = Command("exact", Bottleneck(rate: "1e-28", end: "1e30"), "-o", At("out"));

        Assert.Equal(BadInput, code);
        Assert.Contains("its rates lie too far apart", errors);
    }

    [Fact]
    public void RatesThatAreMerelyFarApartAreSolved()
    {
        // In the end χ₁ is the variance of V, which is 1 in the two states that weigh 10/3 and 35/3 of 58/3.
        const double Variance = 45.0 / 58 * 13.0 / 58;

        Succeeds("exact", Bottleneck(rate: "1e-22", end: "1e24"), "--no-plot", "-o", At("out"));

        Assert.Equal(Variance, ResultFolder.Read(At("out")).Responses[0].Values[^1], 1e-8);
    }

    [Fact]
    public void DaysOfStepsAreRefusedBeforeTheFirst()
    {
        string study = StiffGrid(side: 60);

        var (code, _, errors) = Command("exact", study, "--intervals", "100000", "--order", "12", "-o", At("out"));

        Assert.Equal(BadInput, code);
        Assert.Contains("too large to solve in 100,000 steps", errors);
    }

    [Fact]
    public void AStiffGridShowsTheTimeLeftAndStopsOnASignal()
    {
        const int Interrupted = 130;
        using var errors = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, errors, isInteractive: false);
        string[] command = ["exact", StiffGrid(side: 40), "--intervals", "100000", "-o", At("out")];
        int code = 0;
        var solving = new Thread(() => code = App.Run(command, terminal));

        solving.Start();
        string status = "";
        while (solving.IsAlive && !status.Contains("at most"))
        {
            Thread.Sleep(millisecondsTimeout: 10);
            status = terminal.Heartbeat.Status?.Invoke() ?? "";
        }

        terminal.TryInterrupt();
        solving.Join();

        Assert.Matches(@"^[\d.]+%, [\d.]+ \w+ left at most", status);
        Assert.Equal(Interrupted, code);
        Assert.False(Directory.Exists(At("out")));
    }

    [Theory]
    [InlineData("1e-3", "1e3", true)]
    [InlineData("1e-28", "1e30", false)]
    public void AnEndlessSamplePointsToTheSolverIfThatCanHelp(string rate, string end, bool canHelp)
    {
        var (code, _, errors) = Command("run", Bottleneck(rate, end, fastExponent: 12), "-o", At("out"));

        Assert.Equal(BadInput, code);
        Assert.Equal(canHelp, errors.Contains(Pointer));
    }

    [Theory]
    [InlineData(1e15, true)]
    [InlineData(1e6, false)]
    public void ARunOfDaysPointsToTheSolver(double samples, bool takesDays)
    {
        var findings = ExactInstead.WithDuration(new Runner(Studies.Step, new RunOptions()), samples);

        Assert.Equal(takesDays, findings.Any(finding => finding.Observation.Contains(Pointer)));
    }

    [Theory]
    [InlineData("1e-12", true)]
    [InlineData("1", false)]
    public void ARunWithoutEventsPointsToTheSolver(string rate, bool seesNone)
    {
        string study = Bottleneck(rate, end: "1");

        var (_, errors) = Succeeds("run", study, "--samples", "1e5", "--no-plot", "-o", At("out"));

        Assert.Equal(seesNone, errors.Contains(Pointer));
    }

    /// <summary>Two fast pairs of states, and a slow link between them that alone changes V.</summary>
    private string Bottleneck(string rate, string end, int fastExponent = 0) => Write("study.toml", $$"""
        [system]
        transitions = [
          { from = "a", to = "b", rate = 1e{{fastExponent}}, reverse = 0.3e{{fastExponent}} },
          { from = "b", to = "c", rate = {{rate}}, reverse = {{rate}} },
          { from = "c", to = "d", rate = 0.7, reverse = 0.2 },
        ]
        [perturbation]
        potential = { c = 1, d = 1 }
        [run]
        end = {{end}}
        intervals = 10
        """);

    /// <summary>A square grid with one fast link in a corner.</summary>
    private string StiffGrid(int side)
    {
        var links =
            from row in Enumerable.Range(0, side)
            from column in Enumerable.Range(0, side - 1)
            let rate = row + column == 0 ? 1000 : 1
            select $"s{row}_{column},s{row}_{column + 1},{rate},{rate}\ns{column}_{row},s{column + 1}_{row},1,1\n";
        Write("grid.csv", "from,to,rate,reverse\n" + string.Concat(links));
        return Write("grid.toml", """
            [system]
            transitions = "grid.csv"
            [perturbation]
            potential = { s0_0 = 1 }
            [run]
            end = 1
            """);
    }
}
