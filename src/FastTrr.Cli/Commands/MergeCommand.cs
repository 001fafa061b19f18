using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.Running;
using static System.FormattableString;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr merge</c>: from the checkpoints of several folders to one result.</summary>
internal sealed class MergeCommand : Verb
{
    public MergeCommand()
        : base("merge", "Pool the shards of a run, or whole runs with different seeds.")
    {
        Add(new Argument<string[]>("DIR")
        {
            Description = "Output folders of 'run' or 'merge'.",
            Arity = ArgumentArity.OneOrMore,
        });
        this.AddOutput("The output folder.", required: true);
        this.AddFlag("--update", "Replace earlier results, but no file that FastTrr did not write.");
        this.AddUnusedThreads();
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        parsed.CheckThreads();
        string[] sources = parsed.GetRequiredValue<string[]>("DIR");
        using var folder = parsed.Claim(
            parsed.RequiredText("--output"),
            mayHoldResults: parsed.Flag("--update"),
            "use --update or --force to replace them");
        var delivery = new Delivery(parsed, terminal, folder);

        terminal.Heartbeat.Activity = "Reading the checkpoints";
        var state = Pooling.Merge(sources.Select(source => (source, Checkpoint.ReadForMerging(source))));
        folder.CheckAhead([Checkpoint.FileName]);
        delivery.CheckAhead(Delivery.EstimateTables, state.Study.ObservableNames());

        terminal.Heartbeat.Activity = "Solving for the exact column";
        var result = Simulation.Report(state, terminal.AcceptInterrupts());

        string[] gaps = [.. state.Gaps()];
        string folders = Spelling.Count(sources.Length, "folder");
        string status = gaps.Length > 0 ? ", partial" : "";
        string headline = Invariant($"{state.Totals.Samples:N0} samples from {folders}{status}");
        delivery.Deliver(result, headline);
        terminal.Warn(gaps);
    }
}
