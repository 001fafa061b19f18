using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>Reads and writes a study's <c>[parameters]</c> table.</summary>
internal static class ParameterTable
{
    /// <summary>Gives a document its parameters, in order, so that each may be a formula in the earlier ones.</summary>
    /// <param name="table">The table.</param>
    /// <param name="assignments">Texts of the form NAME=VALUE, which win over it.</param>
    /// <param name="document">The file.</param>
    public static void Read(Section table, IEnumerable<string> assignments, Document document)
    {
        Dictionary<string, Node> overrides = [];
        foreach (string assignment in assignments)
        {
            var (name, value) = Split(assignment, table);
            overrides[name] = value;
        }

        foreach (var (name, given) in table)
        {
            var node = overrides.GetValueOrDefault(name, given);
            document.Locator.Add(Parameters.KeyOf(name), node);
            document.Parameters = document.Parameters.With(name, document.Number(node));
        }
    }

    /// <summary>Null if there are none, so that the table is left out.</summary>
    public static Section? Write(Parameters parameters) => parameters.Names.Any()
        ? Section.Of(parameters.All.Select(parameter => (parameter.Key, (object?)parameter.Value)))
        : null;

    private static (string Name, Node Value) Split(string assignment, Section table)
    {
        string[] parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length < 2)
        {
            throw InputException.Because($"--set: expected NAME=VALUE, but found {Spelling.Quote(assignment)}");
        }

        string name = parts[0];
        if (!table.ContainsKey(name))
        {
            string hint = table.Count == 0 ? "; it has no [parameters] table" : Spelling.Hint(name, table.Keys);
            throw InputException.Because($"--set: the study has no parameter {Spelling.Quote(name)}{hint}");
        }

        return (name, new Node(parts[1], Parameters.KeyOf(name), Source: $"--set {name}"));
    }
}
