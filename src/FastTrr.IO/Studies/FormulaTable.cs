using FastTrr.Formulas.Indexed;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>Reads and writes a table of formulas by name, such as <c>[observables]</c>.</summary>
internal static class FormulaTable
{
    public static OrderedDictionary<string, string> Read(Section table) =>
        new(table.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.AsText())));

    /// <summary>A name without a formula is left out.</summary>
    public static Section Write(IEnumerable<string> names, IEnumerable<IndexedFormula?> formulas) =>
        Section.Of(names.Zip(formulas, (name, formula) => (name, (object?)formula?.Text)));
}
