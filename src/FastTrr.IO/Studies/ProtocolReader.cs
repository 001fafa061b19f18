using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>Reads <c>perturbation.protocol</c> in any of its forms.</summary>
internal static class ProtocolReader
{
    public static Protocol Read(Node? node, Document document)
    {
        if (node is null)
        {
            return Protocol.Step;
        }

        return node.Value is Section
            ? ReadTable(node, document)
            : Protocol.FromFormula(node.AsText(), document.Parameters);
    }

    private static Protocol ReadTable(Node node, Document document)
    {
        var keys = new KeySet(node, "times", "values", "file", "interpolation");
        if (keys["interpolation"] is not { } word)
        {
            throw node.Fault($"a table needs interpolation = \"hold\" or \"linear\"");
        }

        var interpolation = word.AsKeyword<Interpolation>();
        if (keys["file"] is not { } file)
        {
            return Protocol.FromTable(Numbers(keys.Required("times")), Numbers(keys.Required("values")), interpolation);
        }

        if ((keys["times"] ?? keys["values"]) is { } extra)
        {
            throw extra.Fault($"give either a file, or times and values");
        }

        return ReadFile(file, interpolation, document);
    }

    private static Protocol ReadFile(Node file, Interpolation interpolation, Document document)
    {
        using var table = document.OpenTable(file, ["t", "time", "h", "value"], numeric: true);
        var columns = FindColumns(table);
        NoteChoice(table, columns, document.Notices);
        List<double> times = [];
        List<double> values = [];
        List<long> lines = [];
        while (table.MoveNext())
        {
            times.Add(table.Number(columns.Time));
            values.Add(table.Number(columns.Value));
            lines.Add(table.Line);
        }

        document.Locator.Add(Protocol.Key, table.Name, lines);
        return Protocol.FromTable(times, values, interpolation);
    }

    private static (int Time, int Value) FindColumns(TextTable table)
    {
        // An absent column is at −1, so the larger index is that of the name which is there.
        int time = Math.Max(table.Find("t"), table.Find("time"));
        int value = Math.Max(table.Find("h"), table.Find("value"));
        if (table.Columns.Count == 2)
        {
            bool timeIsSecond = time == 1 || value == 0;
            return timeIsSecond ? (Time: 1, Value: 0) : (Time: 0, Value: 1);
        }

        if (time < 0 || value < 0)
        {
            throw InputException.Because($"{table.Name}: a protocol table needs two columns, or the headings t and h");
        }

        return (time, value);
    }

    private static void NoteChoice(TextTable table, (int Time, int Value) columns, List<string> notices)
    {
        bool HasBoth(string name, string other) => table.Find(name) >= 0 && table.Find(other) >= 0;
        if (!HasBoth("t", "time") && !HasBoth("h", "value"))
        {
            return;
        }

        string time = Spelling.Quote(table.Columns[columns.Time]);
        string value = Spelling.Quote(table.Columns[columns.Value]);
        notices.Add(
            $"{table.Name}: two columns could be the time, or two could be h. "
            + $"The time was read from {time} and h from {value}; if that is wrong, rename a column.");
    }

    private static IEnumerable<double> Numbers(Node list) => list.AsList().Select(item => item.AsNumber());
}
