using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>Reads <c>perturbation.protocol</c> in any of its forms.</summary>
internal static class ProtocolReader
{
    public static Protocol Read(Node? node, Document document)
    {
        if (node?.Value is not Section)
        {
            return node is null ? Protocol.Step : Protocol.FromFormula(node.AsText());
        }

        var keys = new KeySet(node, "times", "values", "file", "interpolation");
        var interpolation = (keys["interpolation"] ?? throw node.Fault($"a table needs interpolation = \"hold\" or \"linear\"")).AsKeyword<Interpolation>();
        if (keys["file"] is not { } file)
        {
            return Protocol.FromTable(Numbers(keys.Required("times")), Numbers(keys.Required("values")), interpolation);
        }

        if ((keys["times"] ?? keys["values"]) is { } extra)
        {
            throw extra.Fault($"give either a file, or times and values");
        }

        using var table = document.OpenTable(file, ["t", "time", "h", "value"], numeric: true);
        int time = Math.Max(table.Find("t"), table.Find("time")), value = Math.Max(table.Find("h"), table.Find("value"));
        if (table.Columns.Count == 2)
        {
            (time, value) = time == 1 || value == 0 ? (1, 0) : (0, 1);
        }
        else if (time < 0 || value < 0)
        {
            throw InputException.Because($"{table.Name}: a protocol table needs two columns, or the headings t and h");
        }

        List<double> times = [], values = [];
        List<long> lines = [];
        while (table.MoveNext())
        {
            times.Add(table.Number(time));
            values.Add(table.Number(value));
            lines.Add(table.Line);
        }

        document.Locator.Add(Protocol.Key, table.Name, lines);
        return Protocol.FromTable(times, values, interpolation);
    }

    private static IEnumerable<double> Numbers(Node list) => list.AsList().Select(item => item.AsNumber());
}
