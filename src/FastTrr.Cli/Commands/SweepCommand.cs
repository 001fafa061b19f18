using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr sweep</c>: from a study to a table of its errors under several settings.</summary>
internal sealed class SweepCommand : Verb
{
    /// <summary>Skipping must end this share before the last time, so that rounding cannot skip that too.</summary>
    private const double Rounding = 1e-8;

    public SweepCommand()
        : base("sweep", "Measure how the errors depend on N, ε and the coupling.")
    {
        this.AddOutput("The output folder. Default: results/NAME-sweep.");
        this.AddOption("--samples", "Values of N, such as 1e5,1e6,1e7.");
        this.AddOption("--epsilon", "Values of ε, such as 0.05,0.1,0.2.");
        this.AddOption("--coupling", "common, independent, or both with a comma between.");
        this.AddOption("--skip-until", "Leave times up to this one out of the averages.");
        this.AddStudy(exceptKeys: ["samples", "epsilon", "coupling", "target_error"]);
        this.AddMachine();
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        var source = parsed.LoadStudy(terminal);
        var meter = new Meter(terminal, "samples");
        double skipUntil = SkipUntil(parsed, source.Study.Settings.End);
        var sweep = source.Document.Locator.Guard(() => CreateSweep(source, parsed, meter));
        using var folder = parsed.Claim(parsed.OutputFolderFor(parsed.StudyName(), suffix: "-sweep"));
        var delivery = new Delivery(parsed, terminal, folder);
        delivery.CheckAhead([SweepTable.Stored], source.Study.ObservableNames());

        terminal.Warn(sweep.Costliest.CheckDuration(sweep.Samples));
        var cancellation = terminal.AcceptInterrupts();
        var points = meter.While(from: 0, to: sweep.Samples, () => sweep.Run(skipUntil, cancellation));
        if (points.Count == 0)
        {
            throw new OperationCanceledException();
        }

        bool isPartial = cancellation.IsCancellationRequested;
        delivery.Deliver(points, source.Study, skipUntil, isPartial);
        terminal.Warn(source.Study.Check().Concat(sweep.Check(points, wasInterrupted: isPartial)));
    }

    private static double SkipUntil(ParseResult parsed, double end)
    {
        var option = parsed.Value("--skip-until");
        if (option is null)
        {
            return 0;
        }

        double time = option.AsNumber();
        bool leavesTheEnd = time >= 0 && time < end * (1 - Rounding);
        if (!leavesTheEnd)
        {
            throw option.Fault($"must be from 0 to below run.end");
        }

        return time;
    }

    private static Sweep CreateSweep(StudySource source, ParseResult parsed, Meter meter)
    {
        T[] ValuesOf<T>(string key, Func<Node, T> read, T studysOwn)
        {
            var option = parsed.Value($"--{key}");
            if (option is null)
            {
                return [studysOwn];
            }

            // A complaint about one of these values must point at the option, not at the file.
            source.Document.Locator.Add($"run.{key}", option);
            return [.. option.AsItems().Select(read).Distinct().Order()];
        }

        var run = source.Study.Settings;
        var couplings = ValuesOf("coupling", item => item.AsKeyword<Coupling>(), run.Coupling);
        double[] epsilons = ValuesOf("epsilon", item => item.AsNumber(), run.Epsilon);
        long[] samples = ValuesOf("samples", item => item.AsCount(), run.Samples);
        return new Sweep(source.Study, couplings, epsilons, samples, parsed.Machine(meter));
    }
}
