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
        writer.WriteAll(document, writer.WriteTable, open: "", between: "\n", close: "");
        return writer.text.ToString();
    }

    public static List<Node> ListOf<T>(IEnumerable<T> values)
        where T : notnull => [.. values.Select(value => new Node(value))];

    private static bool IsBareKey(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    /// <summary>Without a point or an exponent, TOML would read the number as an integer.</summary>
    private static string AsFloat(double number)
    {
        string digits = Numbers.Format(number);
        return digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0";
    }

    private void WriteTable(KeyValuePair<string, Node> table) =>
        WriteAll(table.Value.AsSection(), WriteEntry, open: $"[{table.Key}]\n", between: "\n", close: "\n");

    private void WriteEntry(KeyValuePair<string, Node> entry)
    {
        if (IsBareKey(entry.Key))
        {
            text.Append(entry.Key);
        }
        else
        {
            WriteQuoted(entry.Key, multiline: false);
        }

        text.Append(" = ");
        WriteValue(entry.Value);
    }

    private void WriteValue(Node node)
    {
        switch (node.Value)
        {
            case string words:
                WriteQuoted(words, multiline: words.EndsWith('\n'));
                break;
            case bool flag:
                text.Append(flag ? "true" : "false");
                break;
            case double number:
                text.Append(AsFloat(number));
                break;
            case Section table:
                WriteAll(table, WriteEntry, open: "{ ", between: ", ", close: " }");
                break;
            case List<Node> tables when tables.FirstOrDefault()?.Value is Section:
                WriteAll(tables, WriteValue, open: "[\n  ", between: ",\n  ", close: ",\n]");
                break;
            case List<Node> list:
                WriteAll(list, WriteValue, open: "[", between: ", ", close: "]");
                break;
            default:
                text.Append(Convert.ToString(node.Value, CultureInfo.InvariantCulture));
                break;
        }
    }

    private void WriteAll<T>(IEnumerable<T> items, Action<T> write, string open, string between, string close)
    {
        text.Append(open);
        foreach (var (i, item) in items.Index())
        {
            text.Append(i > 0 ? between : "");
            write(item);
        }

        text.Append(close);
    }

    private void WriteQuoted(string words, bool multiline)
    {
        text.Append(multiline ? "\"\"\"\n" : "\"");
        foreach (char letter in words)
        {
            bool isLineBreak = multiline && letter == '\n';
            if (letter is '"' or '\\')
            {
                text.Append('\\').Append(letter);
            }
            else if (char.IsControl(letter) && !isLineBreak)
            {
                text.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}");
            }
            else
            {
                text.Append(letter);
            }
        }

        text.Append(multiline ? "\"\"\"" : "\"");
    }
}
