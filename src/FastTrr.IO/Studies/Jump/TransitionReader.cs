using CommunityToolkit.HighPerformance.Buffers;
using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies.Jump;

/// <summary>Reads <c>system.transitions</c> from a list or a table, and pairs the rows that give one direction each.</summary>
internal sealed class TransitionReader(Document document)
{
    private static readonly string[] Keys = ["from", "to", "rate", "reverse", "split", "work"];

    private readonly List<Transition> transitions = [];
    private readonly List<long> lines = [];

    /// <summary>Rows without <c>reverse</c> that wait for their opposite.</summary>
    private readonly Dictionary<(string From, string To), (int Index, double? Split, double? Work)> unpaired = [];

    public List<Transition> Read(Node node)
    {
        if (node.Value is List<Node> list)
        {
            document.Locator.Add(Network.TransitionsKey, node.Source, lines);
            foreach (var item in list)
            {
                var row = new KeySet(item, Keys);
                Add(row.Required("from").AsText(), row.Required("to").AsText(), row.Required("rate").AsNumber(), row["reverse"]?.AsNumber(), row["split"]?.AsNumber(), row["work"]?.AsNumber(), item.Line);
            }
        }
        else
        {
            ReadTable(node);
        }

        return transitions;
    }

    private static bool Agree(double? a, double? b) => !(Math.Abs((a - b) ?? 0) > 1e-9 * (1 + Math.Abs(a ?? 0)));

    private void ReadTable(Node node)
    {
        using var table = document.OpenTable(node, Keys[..3], numeric: false);
        document.Locator.Add(Network.TransitionsKey, table.Name, lines);
        int[] at = [.. Keys.Select((key, i) => i < 3 ? table.Require(key) : table.Find(key))];
        string[] absent = [.. Keys.Where((_, i) => at[i] < 0)];
        foreach (string heading in table.Columns.Where((name, i) => name != "" && !at.Contains(i)))
        {
            // A misspelt optional column would otherwise change the physics in silence.
            document.Notices.Add(Spelling.Nearest(heading, absent) is { } meant
                ? throw InputException.Because($"{table.Name}: unknown column {Spelling.Quote(heading)}; did you mean '{meant}'?")
                : $"{table.Name}: the column {Spelling.Quote(heading)} is not used.");
        }

        if ((table.UnitOf(at[2]), table.UnitOf(at[3])) is ({ Length: > 0 } forward, { Length: > 0 } backward) && forward != backward)
        {
            throw InputException.Because($"{table.Name}: rate is in {forward} but reverse is in {backward}; units are not converted, so give both in one");
        }

        var names = new StringPool();
        while (table.MoveNext())
        {
            if (table.Text(at[0]).IsEmpty || table.Text(at[1]).IsEmpty || transitions.Count > Limits.Transitions)
            {
                throw table.Fault($"{(transitions.Count > Limits.Transitions ? $"the table exceeds the limit of {Limits.Transitions} transitions" : "a state's name is missing")}");
            }

            Add(names.GetOrAdd(table.Text(at[0])), names.GetOrAdd(table.Text(at[1])), table.Number(at[2]), table.OptionalNumber(at[3]), table.OptionalNumber(at[4]), table.OptionalNumber(at[5]), table.Line);
        }
    }

    private void Add(string from, string to, double rate, double? reverse, double? split, double? work, long line)
    {
        if (reverse is null && unpaired.Remove((to, from), out var first))
        {
            // Seen from the other side, a split s is 1 − s and the work has the opposite sign.
            transitions[first.Index] = Agree(first.Split, 1 - split) && Agree(first.Work, -work)
                ? new Transition(to, from, transitions[first.Index].Rate, rate, first.Split ?? 1 - split ?? 0.5, first.Work ?? 0 - work ?? 0)
                : throw InputException.At(Network.TransitionsKey, $"{to} → {from} disagrees with its opposite in line {line}: their splits must add up to 1, and their work to 0", first.Index);
            return;
        }

        lines.Add(line);
        transitions.Add(new Transition(from, to, rate, reverse ?? 0, split ?? 0.5, work ?? 0));
        if (reverse is null && !unpaired.TryAdd((from, to), (transitions.Count - 1, split, work)))
        {
            throw InputException.At(Network.TransitionsKey, $"the transition {from} → {to} is listed twice", transitions.Count - 1);
        }
    }
}
