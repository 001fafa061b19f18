using FastTrr.Input;
using FastTrr.IO.Text;
using Tomlyn;
using Tomlyn.Parsing;

namespace FastTrr.IO.Toml;

/// <summary>
/// Builds <see cref="Node"/>s from Tomlyn's events, which keeps the lines and scales to large studies.
/// </summary>
internal sealed class TomlReader
{
    public const string BackslashHint =
        "Between double quotes a backslash starts an escape. Write a path with / or between single quotes";

    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    private readonly TomlParser parser;
    private readonly string source;

    private TomlReader(string text, string source)
    {
        parser = TomlParser.Create(text);
        this.source = source;
    }

    /// <summary>The current event's line, from 1. Null for a table or a list that a header or key implies.</summary>
    private int? CurrentLine => parser.Current.Span?.Start.Line + 1;

    public static Node ReadFile(string path, ICollection<string> notices)
    {
        using var reader = InputFile.OpenText(path, notices, InputFile.LargestModel);
        return Read(reader.ReadToEnd(), path);
    }

    public static Node Read(string text, string source)
    {
        text = text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile);
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');
        try
        {
            return new TomlReader(text, source).ReadDocument();
        }
        catch (TomlException fault)
        {
            throw NotToml(fault, text, source);
        }
    }

    private static InputException NotToml(TomlException fault, string text, string source)
    {
        int number = fault.Line ?? 1;
        string line = text.Split('\n', count: number + 1).ElementAtOrDefault(number - 1) ?? "";
        string cause = CauseOf(fault);
        string hint = HintFor(cause);
        return InputException.Because(
            $"{source}:{number}: not valid TOML, in {Spelling.Quote(line.Trim())}: {Spelling.Printable(cause)}{hint}");
    }

    private static string HintFor(string cause)
    {
        if (cause.Contains("parse integer"))
        {
            return " Put a number beyond 2^63 in quotes.";
        }

        return cause.Contains("escape", StringComparison.OrdinalIgnoreCase) ? $" {BackslashHint}." : "";
    }

    /// <summary>Tomlyn's message without the position before it and the advice to programmers after it.</summary>
    private static string CauseOf(TomlException fault)
    {
        string firstLine = fault.Message.Split('\n')[0];
        string afterPosition = firstLine.Split(" : error : ")[^1];
        return afterPosition.Split(" Change TomlSerializerOptions")[0].Trim();
    }

    private TomlParseEventKind Next()
    {
        if (!parser.MoveNext())
        {
            throw new TomlException("The file ends too soon.");
        }

        return parser.Current.Kind;
    }

    private Node ReadDocument()
    {
        // One event opens the document, and the next its outermost table.
        Next();
        Next();
        return ReadValue(key: "", keyLine: 1, earlier: null) with { Line = 0 };
    }

    /// <summary>Reads the value at the current event.</summary>
    /// <param name="key">Its dotted key.</param>
    /// <param name="keyLine">The line to report if the value has none of its own.</param>
    /// <param name="earlier">What the key holds already, if anything.</param>
    private Node ReadValue(string key, int keyLine, Node? earlier)
    {
        int line = CurrentLine ?? keyLine;
        Node Here(object value) => new(value, key, source, line);

        if (earlier is not null && !Reopens(earlier))
        {
            throw Here("").Fault($"the key is repeated; it was set in line {earlier.Line}");
        }

        return parser.Current.Kind switch
        {
            TomlParseEventKind.StartTable => ReadTable(earlier ?? Here(new Section())),
            TomlParseEventKind.StartArray => ReadList(earlier ?? Here(new List<Node>())),
            TomlParseEventKind.String => Here(parser.GetString()),
            TomlParseEventKind.Integer => Here(parser.Current.GetInt64()),
            TomlParseEventKind.Float => Here(parser.Current.GetDouble()),
            TomlParseEventKind.Boolean => Here(parser.Current.GetBoolean()),
            _ => throw Here("").Fault($"a date or time is not expected here"),
        };
    }

    /// <summary>A header may reopen an earlier table or list of tables. Nothing else may repeat.</summary>
    private bool Reopens(Node earlier)
    {
        bool isWrittenOut = CurrentLine is not null;
        if (isWrittenOut)
        {
            return false;
        }

        return parser.Current.Kind switch
        {
            TomlParseEventKind.StartTable => earlier.Value is Section,
            TomlParseEventKind.StartArray => earlier.Value is List<Node>,
            _ => false,
        };
    }

    private Node ReadTable(Node table)
    {
        var section = table.AsSection();
        while (Next() == TomlParseEventKind.PropertyName)
        {
            string name = parser.GetPropertyName();
            string key = table.Key == "" ? name : $"{table.Key}.{name}";
            int keyLine = CurrentLine ?? 1;
            Next();
            section[name] = ReadValue(key, keyLine, earlier: section.GetValueOrDefault(name));
        }

        return table;
    }

    private Node ReadList(Node list)
    {
        while (Next() != TomlParseEventKind.EndArray)
        {
            var item = ReadValue(list.Key, list.Line, earlier: null);
            if (item.Value is Section { Count: > 0 } entry)
            {
                // An entry written as [[header]] has no line of its own, so it takes its first key's.
                item = item with { Line = entry.GetAt(0).Value.Line };
            }

            list.AsList().Add(item);
        }

        return list;
    }
}
