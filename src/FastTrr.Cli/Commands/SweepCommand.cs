using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.Cli.Figures;
using FastTrr.IO.Storage;
using FastTrr.IO.Toml;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

internal sealed class SweepCommand : Verb
{
    public SweepCommand()
        : base("sweep", "Measure how the errors depend on N, ε and the coupling.")
    {
        AddOutput("The output folder. Default: results/NAME-sweep.");
        AddOption("--samples", "Values of N, such as 1e5,1e6,1e7.");
        AddOption("--epsilon", "Values of ε, such as 0.05,0.1,0.2.");
        AddOption("--coupling", "common, independent, or both with a comma between.");
        AddOption("--skip-until", "Leave times up to this one out of the averages.");
        AddStudy("samples", "epsilon", "coupling", "target_error");
        AddMachine();
        AddFormats();
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var (source, meter) = (LoadStudy(parsed, terminal), new Meter(terminal, "samples"));
        var run = source.Study.Settings;
        T[] List<T>(string key, Func<Node, T> read, T fallback)
        {
            var option = Value(parsed, "--" + key);
            if (option is not null)
            {
                source.Document.Locator.Add("run." + key, option);
            }

            return [.. option?.AsItems().Select(read).Distinct().Order() ?? (IEnumerable<T>)[fallback]];
        }

        var skip = Value(parsed, "--skip-until");
        double skipUntil = (skip?.AsNumber() ?? 0) is var time && time >= 0 && time < run.End * (1 - 1e-8) ? time : throw skip!.Fault($"must be from 0 to below run.end");
        var sweep = source.Document.Locator.Guard(() => new Sweep(
            source.Study,
            List("coupling", node => node.AsKeyword<Coupling>(), run.Coupling),
            List("epsilon", node => node.AsNumber(), run.Epsilon),
            List("samples", node => node.AsCount(), run.Samples),
            Machine(parsed, meter)));

        using var folder = Claim(parsed, parsed.GetRequiredValue<string>("STUDY"), "-sweep");
        RunCommand.WarnIfLong(terminal, sweep.Costliest, sweep.Samples);
        var cancellation = terminal.AcceptInterrupts();
        var points = meter.While(0, sweep.Samples, () => sweep.Run(skipUntil, cancellation));
        if (points.Count == 0)
        {
            throw new OperationCanceledException();
        }

        var files = SweepTable.Files(points, source.Study, skipUntil, cancellation.IsCancellationRequested, parsed.GetValue<bool>("--csv"));
        var written = folder.Replace(parsed.GetValue<bool>("--no-plot") ? files : files.Concat(SweepFigure.Files(points)));
        Summary.Print(terminal, points);
        terminal.Wrote(folder.Path, written);
        string?[] warnings =
        [
            .. source.Study.Check().Select(finding => finding.ToString()),
            sweep.WhyNotExact is { } why ? $"Deviations or biases are missing, because {why}." : null,
            points.Any(point => double.IsNaN(point.StandardError)) ? "In some runs too few samples contributed to a response. Its rms_stderr is null, and is left out of the fits." : null,
            cancellation.IsCancellationRequested ? "The sweep was interrupted, so it holds only the runs that were finished." : null,
        ];
        terminal.Warn([.. warnings.OfType<string>()]);
        return App.Done;
    }
}
