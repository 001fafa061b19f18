using System.CommandLine;
using System.Diagnostics;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.IO.Experiments;
using static System.FormattableString;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr analyze</c>: from recorded trajectories to a result folder.</summary>
internal sealed class AnalyzeCommand : Verb
{
    public AnalyzeCommand()
        : base("analyze", "Estimate responses from recorded trajectories.")
    {
        Add(new Argument<string>("EXPERIMENT") { Description = "A TOML file that describes the data." });
        this.AddOutput();
        this.AddRunKeys(Experiment.RunKeys);
        this.AddUnusedThreads();
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        parsed.CheckThreads();
        Rehearsal.Begin(parsed.WantsFigures());
        string path = parsed.RequiredText("EXPERIMENT");
        var experiment = new Experiment(path, parsed.RunKeyOverrides());
        using var folder = parsed.Claim(parsed.OutputFolderFor(path));
        var delivery = new Delivery(parsed, terminal, folder);
        delivery.CheckAhead(Delivery.EstimateTables, experiment.Observables);

        var meter = new Meter(terminal, "rows");
        var clock = Stopwatch.StartNew();
        var cancellation = terminal.AcceptInterrupts();
        var result = meter.While(from: 0, to: null, () => experiment.Analyze(meter, cancellation));

        delivery.Deliver(result, Headline(path, experiment, result, clock.Elapsed));
    }

    private static string Headline(string path, Experiment experiment, Result result, TimeSpan elapsed)
    {
        string files = Spelling.Count(experiment.Files, "file");
        string duration = Meter.Duration(elapsed.TotalSeconds);
        var setups = result.Moments
            .DistinctBy(moment => moment.Epsilon)
            .Select(moment => Invariant($"{moment.Samples:N0} at ε = {moment.Epsilon:g6}"));
        return Invariant($"{path}: {experiment.Rows:N0} rows from {files} in {duration}\n")
            + $"Samples: {string.Join(", ", setups)}";
    }
}
