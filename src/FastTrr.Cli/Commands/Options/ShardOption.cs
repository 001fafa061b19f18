using System.CommandLine;

namespace FastTrr.Cli.Commands.Options;

/// <summary>The option that picks one shard of a run.</summary>
internal static class ShardOption
{
    public static void AddShard(this Command command) =>
        command.AddOption("--shard", "Run only part I of N, as I/N with I from 0. Pool the parts with 'merge'.");

    /// <summary>A whole run is shard 0 of 1.</summary>
    public static (int Index, int Count) Shard(this ParseResult parsed)
    {
        var option = parsed.Value("--shard");
        if (option is null)
        {
            return (Index: 0, Count: 1);
        }

        string[] halves = option.AsText().Split('/');
        if (halves.Length != 2
            || !int.TryParse(halves[0], out int index)
            || !int.TryParse(halves[1], out int count)
            || index < 0
            || index >= count)
        {
            throw option.Fault($"expected I/N with I from 0 to N − 1, such as 0/8");
        }

        return (index, count);
    }
}
