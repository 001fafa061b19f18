using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

internal sealed class MergeCommand : Verb
{
    public MergeCommand()
        : base("merge", "Pool the shards of a run, or whole runs with different seeds.")
    {
        Add(new Argument<string[]>("DIR") { Description = "Output folders of 'run' or 'merge'.", Arity = ArgumentArity.OneOrMore });
        AddOutput("The output folder.", required: true);
        AddFormats();
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        string[] sources = parsed.GetRequiredValue<string[]>("DIR");
        using var folder = Claim(parsed, "merged");
        var state = Pooling.Merge(sources.Select(source => (source, Checkpoint.Read(source)
            ?? throw InputException.Because($"{source}: has no {Checkpoint.FileName}; only the output folders of 'run' and 'merge' can be merged"))));
        string headline = FormattableString.Invariant($"{state.Totals.Samples:N0} samples from {Input.Spelling.Count(sources.Length, "folder")}{(state.Gaps().Any() ? ", partial" : "")}");
        Deliver(Simulation.Report(state, terminal.AcceptInterrupts()), folder, parsed, terminal, headline);
        terminal.Warn([.. state.Gaps()]);
        return App.Done;
    }
}
