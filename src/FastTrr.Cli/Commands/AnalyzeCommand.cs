using System.CommandLine;
using System.Diagnostics;
using FastTrr.Cli.Display;
using FastTrr.IO.Experiments;

namespace FastTrr.Cli.Commands;

internal sealed class AnalyzeCommand : Verb
{
    public AnalyzeCommand()
        : base("analyze", "Estimate responses from recorded trajectories.")
    {
        Add(new Argument<string>("EXPERIMENT") { Description = "A TOML file that describes the data." });
        AddOutput();
        AddRunKeys(Experiment.RunKeys);
        AddFormats();
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue<string>("EXPERIMENT");
        var experiment = new Experiment(path, Overrides(parsed));
        using var folder = Claim(parsed, path);
        var (meter, clock, cancellation) = (new Meter(terminal, "rows"), Stopwatch.StartNew(), terminal.AcceptInterrupts());
        var result = meter.While(0, null, () => experiment.Analyze(meter, cancellation));
        var setups = result.Moments.DistinctBy(moment => moment.Epsilon).Select(moment => FormattableString.Invariant($"{moment.Samples:N0} at ε = {moment.Epsilon:g6}"));
        Deliver(result, folder, parsed, terminal, FormattableString.Invariant(
            $"{path}: {experiment.Rows:N0} rows from {Input.Spelling.Count(experiment.Files, "file")} in {Meter.Duration(clock.Elapsed.TotalSeconds)}\nSamples: {string.Join(", ", setups)}"));
        return App.Done;
    }
}
