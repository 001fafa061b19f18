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

    public string PathOf(Node node)
    {
        string path = folder is null ? throw node.Fault($"a stored study cannot refer to other files") : Path.Combine(folder, node.AsText());

        // A study written on Windows still finds its tables elsewhere.
        return File.Exists(path) ? path : path.Replace('\\', '/');
    }

    public string ExistingFile(Node node) => PathOf(node) is var path && File.Exists(path) ? path : throw node.Fault($"there is no file {PathOf(node)}");

    /// <summary>The table that a value names: a file, or <c>{ table = "…" }</c> with the text itself.</summary>
    public TextTable OpenTable(Node node, IReadOnlyList<string> wanted, bool numeric) => node.Value is Section
        ? new TextTable(new StringReader(new KeySet(node, "table").Required("table").AsText()), $"{node.Place} line", wanted, numeric)
        : new TextTable(InputFile.OpenText(ExistingFile(node), Notices, InputFile.LargestModel), ExistingFile(node), wanted, numeric);
}
