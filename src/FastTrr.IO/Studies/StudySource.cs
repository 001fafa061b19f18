using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>A study as read from its file, with what is needed to place later complaints about it.</summary>
internal sealed record StudySource(Study Study, Document Document)
{
    private static readonly Dictionary<string, string> NoOptions = [];

    /// <summary>Reads a file, or else a built-in study. Options, by their keys in <c>[run]</c>, win over it.</summary>
    public static StudySource Load(string pathOrName, IReadOnlyDictionary<string, string>? options = null)
    {
        if (File.Exists(pathOrName))
        {
            var document = new Document(pathOrName, Path.GetDirectoryName(pathOrName));
            return Read(TomlReader.ReadFile(pathOrName, document.Notices), document, options ?? NoOptions);
        }

        string? text = BuiltInStudies.Text(pathOrName);
        if (text is null)
        {
            string hint = Spelling.Hint(pathOrName, BuiltInStudies.Names);
            throw InputException.Because($"{Spelling.Quote(pathOrName)} is neither a file nor a built-in study{hint}");
        }

        return Read(TomlReader.Read(text, pathOrName), new Document(pathOrName, folder: null), options ?? NoOptions);
    }

    /// <summary>Reads a self-contained study, as results and checkpoints store it.</summary>
    public static Study Parse(string text, string source) =>
        Read(TomlReader.Read(text, source), new Document(source, folder: null), NoOptions).Study;

    private static StudySource Read(Node root, Document document, IReadOnlyDictionary<string, string> options)
    {
        if (root.AsSection().ContainsKey("data"))
        {
            throw root.Fault($"this has a [data] table, so it is an experiment; use 'fasttrr analyze'");
        }

        var tables = new KeySet(root, "system", "perturbation", "observables", "run");
        return new StudySource(document.Locator.Guard(() => ReadStudy(tables, document, options)), document);
    }

    private static Study ReadStudy(KeySet tables, Document document, IReadOnlyDictionary<string, string> options)
    {
        var format = Kinds.Named(tables.Table("system"));
        var perturbation = new KeySet(tables.Table("perturbation"), [.. format.PerturbationKeys, "protocol"]);
        var observables = tables.Table("observables").AsSection();
        var run = new KeySet(tables.Table("run"), RunTable.Keys).Override(options);
        document.Locator.Add("perturbation", perturbation);
        document.Locator.Add("run", run);
        foreach (var (name, node) in observables)
        {
            document.Locator.Add(StudyKeys.Observable(name), node);
        }

        // A slip in the settings is reported before a large system is read.
        var settings = RunTable.Read(run);
        settings.Check();
        var protocol = ProtocolReader.Read(perturbation["protocol"], document);
        var system = format.Read(new GivenSystem(tables.Required("system"), perturbation, observables), document);
        return new Study(system, protocol, settings);
    }
}
