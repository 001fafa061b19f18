using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Toml;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.IO.Studies.Spins;

/// <summary>Reads <c>system.bonds</c> from a list or a table.</summary>
internal sealed class BondReader(Document document)
{
    private static readonly string[] SiteKeys = ["from", "to"];

    private readonly List<Bond> bonds = [];

    public List<Bond> Read(Node node)
    {
        if (node.Value is List<Node> list)
        {
            bonds.AddRange(list.Select(ReadEntry));
        }
        else
        {
            ReadTable(node);
        }

        return bonds;
    }

    private static bool IsSiteNumber(double value) => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue;

    private static FormattableString NotASite(double value) =>
        $"{value} is not a site: sites are numbered from 1, up to the limit of {Limits.Spins:N0}";

    private static int SiteIn(TextTable table, int column)
    {
        double site = table.Number(column);
        if (!IsSiteNumber(site))
        {
            throw table.Fault(NotASite(site));
        }

        return (int)site;
    }

    private int SiteIn(Node node)
    {
        double site = document.Number(node);
        if (!IsSiteNumber(site))
        {
            throw node.Fault(NotASite(site));
        }

        return (int)site;
    }

    private Bond ReadEntry(Node entry)
    {
        var keys = new KeySet(entry, [.. SiteKeys, "coupling"]);
        double coupling = document.OptionalNumber(keys["coupling"]) ?? 1;
        return new Bond(SiteIn(keys.Required("from")), SiteIn(keys.Required("to")), coupling);
    }

    private void ReadTable(Node node)
    {
        List<long> lines = [];
        using var table = document.OpenTable(node, SiteKeys, numeric: false);
        document.Locator.Add(SpinGraph.BondsKey, table.Name, lines);
        int from = table.Require("from");
        int to = table.Require("to");
        int? coupling = FindCoupling(table, from, to);
        while (table.MoveNext())
        {
            if (bonds.Count == Limits.Bonds)
            {
                throw table.Fault($"the table exceeds the limit of {Limits.Bonds:N0} bonds");
            }

            lines.Add(table.Line);
            double strength = coupling is { } column ? table.Number(column) : 1;
            bonds.Add(new Bond(SiteIn(table, from), SiteIn(table, to), strength));
        }
    }

    /// <summary>Any further column may hold the couplings under another name, so only a bare table defaults.</summary>
    private int? FindCoupling(TextTable table, int from, int to)
    {
        var others = table.Columns.Index()
            .Where(column => column.Item != "" && column.Index != from && column.Index != to)
            .ToList();
        if (others.Count == 0)
        {
            return null;
        }

        int coupling = table.Require("coupling");
        foreach (var (_, heading) in others.Where(column => column.Index != coupling))
        {
            document.Notices.Add($"{table.Name}: the column {Spelling.Quote(heading)} is not used.");
        }

        return coupling;
    }
}
