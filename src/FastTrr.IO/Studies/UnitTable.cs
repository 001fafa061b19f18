using FastTrr.Input;
using FastTrr.IO.Toml;
using FastTrr.Settings;

namespace FastTrr.IO.Studies;

/// <summary>Reads and writes the <c>[units]</c> table of a study or an experiment.</summary>
internal static class UnitTable
{
    public static Units Read(Node table, IEnumerable<string> observables)
    {
        var keys = new KeySet(table, "time", "observables");
        Dictionary<string, string> byName = [];
        foreach (var (name, unit) in keys.Table("observables").AsSection())
        {
            if (!observables.Contains(name))
            {
                throw unit.Fault($"there is no such observable{Spelling.Hint(name, observables)}");
            }

            byName[name] = unit.AsText();
        }

        return new Units(keys["time"]?.AsText() ?? "", byName);
    }

    /// <summary>Null if there are none, so that the table is left out.</summary>
    public static Section? Write(Units units)
    {
        var observables = Section.Of(units.Observables.Select(unit => (unit.Key, (object?)unit.Value)));
        var table = Section.Of(
            ("time", units.Time == "" ? null : units.Time),
            ("observables", observables.Count == 0 ? null : observables));
        return table.Count == 0 ? null : table;
    }
}
