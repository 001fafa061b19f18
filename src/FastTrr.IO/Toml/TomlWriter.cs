using System.Globalization;
using System.Text;
using FastTrr.IO.Text;

namespace FastTrr.IO.Toml;

/// <summary>Writes tables of <see cref="Node"/>s as TOML that reads back to the same bits.</summary>
internal static class TomlWriter
{
    public static string Write(Section document) => string.Join("\n", document.Select(table =>
        $"[{Key(table.Key)}]\n" + string.Concat(table.Value.AsSection().Select(entry => Entry(entry) + "\n"))));

    public static List<Node> ListOf<T>(IEnumerable<T> values)
        where T : notnull => [.. values.Select(value => new Node(value))];

    private static string Entry(KeyValuePair<string, Node> entry) => $"{Key(entry.Key)} = {Value(entry.Value)}";

    private static string Key(string key) => key.Length > 0 && key.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') ? key : Quoted(key, multiline: false);

    private static string Value(Node node) => node.Value switch
    {
        string text => Quoted(text, text.EndsWith('\n')),
        bool flag => flag ? "true" : "false",
        double number => Numbers.Format(number) is var digits && digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0",
        Section table => $"{{ {string.Join(", ", table.Select(Entry))} }}",
        List<Node> and [{ Value: Section }, ..] and var tables => $"[\n{string.Concat(tables.Select(table => $"  {Value(table)},\n"))}]",
        List<Node> list => $"[{string.Join(", ", list.Select(Value))}]",
        var whole => Convert.ToString(whole, CultureInfo.InvariantCulture)!,
    };

    private static string Quoted(string text, bool multiline)
    {
        var quoted = new StringBuilder(multiline ? "\"\"\"\n" : "\"", text.Length + 8);
        foreach (char c in text)
        {
            _ = c is '"' or '\\' ? quoted.Append('\\').Append(c)
                : char.IsControl(c) && !(multiline && c == '\n') ? quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}")
                : quoted.Append(c);
        }

        return quoted.Append(multiline ? "\"\"\"" : "\"").ToString();
    }
}
