using FastTrr.Formulas;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>
/// A study or experiment file that is being read: where its other files are, and what was noticed in them.
/// </summary>
/// <param name="source">The file's name, for messages.</param>
/// <param name="folder">What paths are relative to. Null for a stored study, which must be self-contained.</param>
internal sealed class Document(string source, string? folder)
{
    public Locator Locator { get; } = new(source);

    public List<string> Notices { get; } = [];

    /// <summary>What the file's formulas may use.</summary>
    public Parameters Parameters { get; set; } = Parameters.None;

    /// <summary>A number, or a formula in the parameters. Null if the value is absent.</summary>
    public double? OptionalNumber(Node? node) => node is null ? null : Number(node);

    /// <summary>A number, or a formula in the parameters.</summary>
    public double Number(Node node)
    {
        if (node.Value is not string text || Numbers.TryParse(text.Replace("_", ""), decimalComma: false, out _))
        {
            return node.AsNumber();
        }

        try
        {
            return Parameters.Evaluate(text, node.Key);
        }
        catch (InputException fault)
        {
            throw node.Fault($"expected a number such as 0.5, or a formula: {fault.Cause}");
        }
    }

    /// <summary>A whole number from 1, which may be a formula in the parameters.</summary>
    public int Count(Node node, int limit)
    {
        double count = Number(node);
        if (!double.IsInteger(count) || count < 1 || count > limit)
        {
            throw node.Fault($"must be a whole number from 1 to the limit of {limit:N0}, but is {count}");
        }

        return (int)count;
    }

    /// <summary>The path that a value names. It may be a pattern, or not exist.</summary>
    public string PathOf(Node node)
    {
        if (folder is null)
        {
            throw node.Fault($"a stored study cannot refer to other files");
        }

        string path = Path.Combine(folder, node.AsText());
        if (File.Exists(path))
        {
            return path;
        }

        // In "sub\rates.csv", TOML has read \r as a carriage return.
        if (node.AsText().Any(char.IsControl))
        {
            throw node.Fault($"the path holds a control character. {TomlReader.BackslashHint}");
        }

        // A study written on Windows still finds its tables elsewhere.
        return path.Replace('\\', '/');
    }

    public string ExistingFile(Node node)
    {
        string path = PathOf(node);
        if (!File.Exists(path))
        {
            throw node.Fault($"there is no file {path}");
        }

        return path;
    }

    /// <summary>The table that a value names: a file, or <c>{ table = "…" }</c> with the text itself.</summary>
    public TextTable OpenTable(Node node, IReadOnlyList<string> wanted, bool numeric)
    {
        var request = new TableRequest(wanted, numeric);
        if (node.Value is Section)
        {
            string text = new KeySet(node, "table").Required("table").AsText();
            return new TextTable(new StringReader(text), $"{node.Place} line", request, Notices);
        }

        string path = ExistingFile(node);
        return new TextTable(InputFile.OpenText(path, Notices, InputFile.LargestModel), path, request, Notices);
    }
}
