using CommunityToolkit.HighPerformance.Buffers;
using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Toml;
using static System.FormattableString;

namespace FastTrr.IO.Studies.Jump;

/// <summary>Reads <c>system.transitions</c> from a list or a table, and pairs rows that give one direction.</summary>
internal sealed class TransitionReader(Document document)
{
    private const double EvenSplit = 0.5;

    /// <summary>Opposite rows may differ by this much, as 1/3 and 2/3 do when written in decimals.</summary>
    private const double Rounding = 1e-9;

    private static readonly string[] RequiredKeys = ["from", "to", "rate"];
    private static readonly string[] OptionalKeys = ["reverse", "split", "work"];
    private static readonly string[] Keys = [.. RequiredKeys, .. OptionalKeys];

    private readonly List<Transition> transitions = [];

    /// <summary>The line of each transition.</summary>
    private readonly List<long> lines = [];

    /// <summary>Rows without <c>reverse</c> that wait for their opposite.</summary>
    private readonly Dictionary<(string From, string To), UnpairedRow> unpaired = [];

    /// <summary>By transition: whether no row has given its split so far, and the same for its work.</summary>
    private readonly List<bool> withoutSplit = [];
    private readonly List<bool> withoutWork = [];

    public List<Transition> Read(Node node)
    {
        if (node.Value is List<Node> list)
        {
            ReadList(list, node.Source);
        }
        else
        {
            ReadTable(node);
        }

        return transitions;
    }

    /// <summary>A value that is left out conflicts with nothing.</summary>
    private static bool Conflict(double? first, double? second) =>
        first is { } a && second is { } b && Math.Abs(a - b) > Rounding * (1 + Math.Abs(a));

    private static void RequireOneUnit(TextTable table, Positions at)
    {
        string forward = table.UnitOf(at.Rate);
        string backward = table.UnitOf(at.Reverse);
        if (Heading.UnitsDiffer(forward, backward))
        {
            throw InputException.Because(
                $"{table.Name}: rate is in {forward} but reverse is in {backward};",
                $"units are not converted, so give both in one");
        }
    }

    private void ReadList(List<Node> list, string source)
    {
        document.Locator.Add(Network.TransitionsKey, source, lines);
        foreach (var item in list)
        {
            var keys = new KeySet(item, Keys);
            Add(new Row(
                keys.Required("from").AsText(),
                keys.Required("to").AsText(),
                document.Number(keys.Required("rate")),
                document.OptionalNumber(keys["reverse"]),
                document.OptionalNumber(keys["split"]),
                document.OptionalNumber(keys["work"]),
                item.Line));
        }
    }

    private void ReadTable(Node node)
    {
        using var table = document.OpenTable(node, RequiredKeys, numeric: false);
        document.Locator.Add(Network.TransitionsKey, table.Name, lines);
        var at = new Positions(
            table.Require("from"),
            table.Require("to"),
            table.Require("rate"),
            table.Find("reverse"),
            table.Find("split"),
            table.Find("work"));
        CheckUnusedColumns(table, at);
        RequireOneUnit(table, at);

        var names = new StringPool();
        while (table.MoveNext())
        {
            if (transitions.Count > Limits.Transitions)
            {
                throw table.Fault($"the table exceeds the limit of {Limits.Transitions} transitions");
            }

            if (table.Text(at.From).IsEmpty || table.Text(at.To).IsEmpty)
            {
                throw table.Fault($"a state's name is missing");
            }

            Add(new Row(
                names.GetOrAdd(table.Text(at.From)),
                names.GetOrAdd(table.Text(at.To)),
                table.Number(at.Rate),
                table.OptionalNumber(at.Reverse),
                table.OptionalNumber(at.Split),
                table.OptionalNumber(at.Work),
                table.Line));
        }

        NoteDefault(table, at.Split, withoutSplit, EvenSplit);
        NoteDefault(table, at.Work, withoutWork, usual: 0);
    }

    /// <summary>A table that has a column, but leaves a cell of it empty, may have lost that cell.</summary>
    private void NoteDefault(TextTable table, int column, List<bool> gaps, double usual)
    {
        int first = gaps.IndexOf(true);
        if (column < 0 || first < 0)
        {
            return;
        }

        int others = gaps.Count(isGap => isGap) - 1;
        string elsewhere = others == 0 ? "" : $", as in {Spelling.Count(others, "other row")}";
        document.Notices.Add(Invariant(
            $"{table.Name}:{lines[first]}: this row has no {table.Columns[column]}, so it is {usual}{elsewhere}."));
    }

    /// <summary>A misspelt optional column would otherwise change the physics in silence.</summary>
    private void CheckUnusedColumns(TextTable table, Positions at)
    {
        string[] absent = [.. OptionalKeys.Where(key => table.Find(key) < 0)];
        foreach (var (position, heading) in table.Columns.Index())
        {
            if (heading == "" || at.Contains(position))
            {
                continue;
            }

            if (Spelling.Nearest(heading, absent) is { } meant)
            {
                throw InputException.Because(
                    $"{table.Name}: unknown column {Spelling.Quote(heading)}; did you mean '{meant}'?");
            }

            document.Notices.Add($"{table.Name}: the column {Spelling.Quote(heading)} is not used.");
        }
    }

    private void Add(Row row)
    {
        bool isOneDirection = row.Reverse is null;
        if (isOneDirection && unpaired.Remove((row.To, row.From), out var opposite))
        {
            Pair(opposite, row);
            return;
        }

        int item = transitions.Count;
        lines.Add(row.Line);
        withoutSplit.Add(row.Split is null);
        withoutWork.Add(row.Work is null);
        transitions.Add(
            new Transition(row.From, row.To, row.Rate, row.Reverse ?? 0, row.Split ?? EvenSplit, row.Work ?? 0));
        if (isOneDirection && !unpaired.TryAdd((row.From, row.To), new UnpairedRow(item, row.Split, row.Work)))
        {
            throw InputException.At(
                Network.TransitionsKey,
                $"the transition {row.From} → {row.To} is listed twice",
                item);
        }
    }

    private void Pair(UnpairedRow forward, Row backward)
    {
        // Seen from the other side, a split s is 1 − s and the work has the opposite sign. 0 − x never gives −0.
        double? mirroredSplit = 1 - backward.Split;
        double? mirroredWork = 0 - backward.Work;
        if (Conflict(forward.Split, mirroredSplit) || Conflict(forward.Work, mirroredWork))
        {
            throw InputException.At(
                Network.TransitionsKey,
                $"{backward.To} → {backward.From} disagrees with its opposite in line {backward.Line}:",
                $"their splits must add up to 1, and their work to 0",
                forward.Item);
        }

        withoutSplit[forward.Item] &= backward.Split is null;
        withoutWork[forward.Item] &= backward.Work is null;
        transitions[forward.Item] = transitions[forward.Item] with
        {
            Reverse = backward.Rate,
            Split = forward.Split ?? mirroredSplit ?? EvenSplit,
            Work = forward.Work ?? mirroredWork ?? 0,
        };
    }

    /// <summary>A transition as it is written, with null for what is left out.</summary>
    private readonly record struct Row(
        string From,
        string To,
        double Rate,
        double? Reverse,
        double? Split,
        double? Work,
        long Line);

    /// <summary>A row's place among the transitions, and what its opposite must agree with.</summary>
    private readonly record struct UnpairedRow(int Item, double? Split, double? Work);

    /// <summary>Where a table has each column; negative if it lacks it.</summary>
    private readonly record struct Positions(int From, int To, int Rate, int Reverse, int Split, int Work)
    {
        public bool Contains(int position) => new[] { From, To, Rate, Reverse, Split, Work }.Contains(position);
    }
}
