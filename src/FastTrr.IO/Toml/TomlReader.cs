using FastTrr.Input;
using FastTrr.IO.Text;
using Tomlyn;
using Tomlyn.Parsing;

namespace FastTrr.IO.Toml;

/// <summary>Builds <see cref="Node"/>s from Tomlyn's events, which keeps the lines and scales to large studies.</summary>
internal sealed class TomlReader
{
    private readonly TomlParser parser;
    private readonly string source;

    private TomlReader(string text, string source) => (parser, this.source) = (TomlParser.Create(text), source);

    public static Node ReadFile(string path, ICollection<string> notices)
    {
        using var reader = InputFile.OpenText(path, notices, InputFile.LargestModel);
        return Read(reader.ReadToEnd(), path);
    }

    public static Node Read(string text, string source)
    {
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
        try
        {
            var reader = new TomlReader(text, source);
            reader.Next();
            reader.Next();
            return reader.Value("", 1, null) with { Line = 0 };
        }
        catch (TomlException fault)
        {
            string cause = fault.Message.Split('\n')[0].Split(" : error : ")[^1].Split(" Change TomlSerializerOptions")[0].Trim();
            string line = text.Split('\n', (fault.Line ?? 1) + 1).ElementAtOrDefault((fault.Line ?? 1) - 1)?.Trim() ?? "";
            string hint = cause.Contains("parse integer") ? " Put a number beyond 2^63 in quotes." : "";
            throw InputException.Because($"{source}:{fault.Line ?? 1}: not valid TOML, in {Spelling.Quote(line)}: {Spelling.Printable(cause)}{hint}");
        }
    }

    private TomlParseEventKind Next() => parser.MoveNext() ? parser.Current.Kind : throw new TomlException("The file ends too soon.");

    /// <summary>Reads the value at the current event. A table header may reopen an <paramref name="earlier"/> table; nothing else may repeat.</summary>
    private Node Value(string key, int line, Node? earlier)
    {
        var kind = parser.Current.Kind;
        bool inline = parser.Current.Span is not null;
        Node Of(object value) => new(value, key, source, inline ? parser.Current.Span!.Value.Start.Line + 1 : line);
        if (earlier is not null && (inline || (kind, earlier.Value) is not ((TomlParseEventKind.StartTable, Section) or (TomlParseEventKind.StartArray, List<Node>))))
        {
            throw Of("").Fault($"the key is repeated; it was set in line {earlier.Line}");
        }

        return kind switch
        {
            TomlParseEventKind.StartTable => Table(earlier ?? Of(new Section())),
            TomlParseEventKind.StartArray => List(earlier ?? Of(new List<Node>())),
            TomlParseEventKind.String => Of(parser.GetString()),
            TomlParseEventKind.Integer => Of(parser.Current.GetInt64()),
            TomlParseEventKind.Float => Of(parser.Current.GetDouble()),
            TomlParseEventKind.Boolean => Of(parser.Current.GetBoolean()),
            _ => throw Of("").Fault($"a date or time is not expected here"),
        };
    }

    private Node Table(Node table)
    {
        var section = table.AsSection();
        while (Next() == TomlParseEventKind.PropertyName)
        {
            var (name, line) = (parser.GetPropertyName(), (parser.Current.Span?.Start.Line ?? 0) + 1);
            Next();
            section[name] = Value(table.Key == "" ? name : $"{table.Key}.{name}", line, section.GetValueOrDefault(name));
        }

        return table;
    }

    private Node List(Node list)
    {
        while (Next() != TomlParseEventKind.EndArray)
        {
            // An entry written as [[header]] has no line of its own, so it takes its first key's.
            var item = Value(list.Key, list.Line, null);
            list.AsList().Add(item.Value is Section { Count: > 0 } entry ? item with { Line = entry.GetAt(0).Value.Line } : item);
        }

        return list;
    }
}
