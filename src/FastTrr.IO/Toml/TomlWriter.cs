using System.Globalization;
using System.Text;
using FastTrr.IO.Text;

namespace FastTrr.IO.Toml;

/// <summary>Writes tables of <see cref="Node"/>s as TOML that reads back to the same bits.</summary>
internal sealed class TomlWriter
{
    private readonly StringBuilder text = new();

    public static string Write(Section document)
    {
        var writer = new TomlWriter();
        writer.Join("", document, "\n", writer.Table, "");
        return writer.text.ToString();
    }

    public static List<Node> ListOf<T>(IEnumerable<T> values)
        where T : notnull => [.. values.Select(value => new Node(value))];

    private void Table(KeyValuePair<string, Node> table) =>
        Join($"[{table.Key}]\n", table.Value.AsSection(), "\n", Entry, "\n");

    private void Entry(KeyValuePair<string, Node> entry)
    {
        _ = entry.Key.Length > 0 && entry.Key.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') ? text.Append(entry.Key) : Quoted(entry.Key, multiline: false);
        text.Append(" = ");
        Value(entry.Value);
    }

    private void Value(Node node) => _ = node.Value switch
    {
        string words => Quoted(words, words.EndsWith('\n')),
        bool flag => text.Append(flag ? "true" : "false"),
        double number => text.Append(Numbers.Format(number) is var digits && digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0"),
        Section table => Join("{ ", table, ", ", Entry, " }"),
        List<Node> and [{ Value: Section }, ..] and var tables => Join("[\n  ", tables, ",\n  ", Value, ",\n]"),
        List<Node> list => Join("[", list, ", ", Value, "]"),
        var whole => text.Append(Convert.ToString(whole, CultureInfo.InvariantCulture)),
    };

    private StringBuilder Join<T>(string open, IEnumerable<T> items, string between, Action<T> write, string close)
    {
        text.Append(open);
        foreach (var (i, item) in items.Index())
        {
            text.Append(i > 0 ? between : "");
            write(item);
        }

        return text.Append(close);
    }

    private StringBuilder Quoted(string words, bool multiline)
    {
        text.Append(multiline ? "\"\"\"\n" : "\"");
        foreach (char c in words)
        {
            _ = c is '"' or '\\' ? text.Append('\\').Append(c)
                : char.IsControl(c) && !(multiline && c == '\n') ? text.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}")
                : text.Append(c);
        }

        return text.Append(multiline ? "\"\"\"" : "\"");
    }
}
