using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>A study as read from its file, with what is needed to place later complaints about it.</summary>
internal sealed record StudySource(Study Study, Document Document)
{
    /// <summary>The shards of a run all store one study, whose equilibrium need not be found for each.</summary>
    private static Parsed? lastParsed;

    /// <summary>False if the protocol and the times were not read, and have stand-ins.</summary>
    public bool HasDrive { get; private init; }

    /// <summary>Reads a file, or else a built-in study.</summary>
    public static StudySource Load(string pathOrName, IReadOnlyDictionary<string, string>? runKeys = null) =>
        Load(pathOrName, runKeys is null ? Overrides.None : new Overrides(runKeys, []));

    public static StudySource Load(string pathOrName, Overrides overrides)
    {
        if (File.Exists(pathOrName))
        {
            var document = new Document(pathOrName, Path.GetDirectoryName(pathOrName));
            return Read(TomlReader.ReadFile(pathOrName, document.Notices), document, overrides);
        }

        string? text = BuiltInStudies.Text(pathOrName);
        if (text is null)
        {
            string hint = Spelling.Hint(pathOrName, BuiltInStudies.Names);
            throw InputException.Because($"{Spelling.Quote(pathOrName)} is neither a file nor a built-in study{hint}");
        }

        return Read(TomlReader.Read(text, pathOrName), new Document(pathOrName, folder: null), overrides);
    }

    /// <summary>Reads a self-contained study, as results and checkpoints store it.</summary>
    public static Study Parse(string text, string source)
    {
        if (lastParsed is { } last && last.Text == text && last.Study.TryGetTarget(out var same))
        {
            return same;
        }

        var study = Read(TomlReader.Read(text, source), new Document(source, folder: null), Overrides.None).Study;
        lastParsed = new Parsed(text, new WeakReference<Study>(study));
        return study;
    }

    private static StudySource Read(Node root, Document document, Overrides overrides)
    {
        if (root.AsSection().ContainsKey("data"))
        {
            throw root.Fault($"this has a [data] table, so it is an experiment; use 'fasttrr analyze'");
        }

        var tables = new KeySet(root, "parameters", "system", "perturbation", "observables", "units", "run");
        return document.Locator.Guard(() => ReadStudy(tables, document, overrides));
    }

    private static StudySource ReadStudy(KeySet tables, Document document, Overrides overrides)
    {
        ParameterTable.Read(tables.Table("parameters").AsSection(), overrides.Parameters, document);
        var format = Kinds.Named(tables.Table("system"));
        var perturbation = new KeySet(tables.Table("perturbation"), [.. format.PerturbationKeys, "protocol"]);
        var observables = tables.Table("observables").AsSection();
        var run = new KeySet(tables.Table("run"), RunTable.Keys).Override(overrides.RunKeys);
        document.Locator.Add("perturbation", perturbation);
        document.Locator.Add("run", run);
        foreach (var (name, node) in observables)
        {
            document.Locator.Add(StudyKeys.Observable(name), node);
        }

        bool hasDrive = overrides.Drive switch
        {
            DriveNeed.Required => true,
            DriveNeed.Optional => run["end"] is not null,
            _ => false,
        };

        // A slip in the settings is reported before a large system is read.
        var settings = hasDrive ? RunTable.Read(run) : RunTable.ReadWithoutTimes(run);
        settings.Check();
        var protocol = hasDrive ? ProtocolReader.Read(perturbation["protocol"], document) : Protocol.Step;
        var system = format.Read(new GivenSystem(tables.Required("system"), perturbation, observables), document);
        var units = UnitTable.Read(tables.Table("units"), system.Observables.Select(observable => observable.Name));
        var study = new Study(system, protocol, settings) { Units = units };
        return new StudySource(study, document) { HasDrive = hasDrive };
    }

    private sealed record Parsed(string Text, WeakReference<Study> Study);
}
