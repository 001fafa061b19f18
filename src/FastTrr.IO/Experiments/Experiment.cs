using FastTrr.Analyzing;
using FastTrr.Formulas;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>An experiment file: where the recorded data are, and how V, h and O follow from their columns.</summary>
internal sealed class Experiment
{
    /// <summary>The keys of <c>[run]</c> that apply to recorded data.</summary>
    public static readonly string[] RunKeys = ["end", "intervals", "order", "accuracy", "estimators"];

    private readonly Document document;
    private readonly List<DataFile> files;
    private readonly RowReader rows;
    private readonly Analyzer analyzer;
    private readonly string description;

    public Experiment(string path, IReadOnlyDictionary<string, string> options)
    {
        document = new Document(path, Path.GetDirectoryName(path) ?? "");
        var root = TomlReader.ReadFile(path, document.Notices);
        if (root.AsSection().ContainsKey("system"))
        {
            throw root.Fault($"this has a [system] table, so it is a study; use 'fasttrr run'");
        }

        var tables = new KeySet(root, "data", "perturbation", "observables", "run");
        var data = new KeySet(tables.Required("data"), "files", "beta", "time", "time_step", "start", "trajectory", "epsilon", "columns", "window");
        var perturbation = new KeySet(tables.Table("perturbation"), "potential", "protocol");
        var run = new KeySet(tables.Table("run"), RunKeys).Override(options);
        var potential = perturbation.Required("potential");
        var observables = tables.Table("observables").AsSection() is { Count: > 0 } given ? given : new Section { ["potential"] = potential };
        document.Locator.Add("data", data);
        document.Locator.Add("perturbation", perturbation);
        document.Locator.Add("run", run);
        files = DataFile.Expand(data.Required("files"), document);

        var drive = RecordedDrive(perturbation["protocol"]);
        var protocol = drive is null ? document.Locator.Guard(() => ProtocolReader.Read(perturbation["protocol"], document)) : null;
        rows = document.Locator.Guard(() => new RowReader(data, Parse(potential), drive, [.. observables.Values.Select(Parse)]));
        analyzer = document.Locator.Guard(() => new Analyzer([.. observables.Keys], protocol, ReadSettings(data, run), place => $"{files[place.File].Path}:{place.Line}"));
        description = TomlWriter.Write(Section.Of(("data", Copy(data)), ("perturbation", Copy(perturbation)), ("observables", observables), ("run", Copy(run))));
    }

    /// <summary>The number of rows that the last analysis read.</summary>
    public long Rows { get; private set; }

    public int Files => files.Count;

    /// <param name="progress">Told the number of rows so far.</param>
    /// <param name="cancellation">Abandons the analysis.</param>
    public Result Analyze(IProgress<long>? progress, CancellationToken cancellation)
    {
        void Count(int more)
        {
            cancellation.ThrowIfCancellationRequested();
            Rows += more;
            progress?.Report(Rows);
        }

        bool Feed(IRowSink sink)
        {
            Rows = 0;
            return files.Index().All(file => rows.Feed(file.Item, file.Index, sink, document.Notices, Count));
        }

        return document.Locator.Guard(() => analyzer.Analyze(Feed, description, AtMost(5, document.Notices)));
    }

    /// <summary>Lazy, because the notices come while the files are read.</summary>
    private static IEnumerable<string> AtMost(int count, List<string> notices)
    {
        string[] distinct = [.. notices.Distinct()];
        foreach (string notice in distinct.Length > count ? [.. distinct[..count], $"There are {distinct.Length - count} more such remarks on other files."] : distinct)
        {
            yield return notice;
        }
    }

    private static Section Copy(KeySet keys) => Section.Of(keys.Present.Select(entry => (entry.Key, (object?)entry.Value)));

    private static AnalysisSettings ReadSettings(KeySet data, KeySet run) => new()
    {
        Beta = data["beta"]?.AsNumber() ?? 1,
        Start = data["start"]?.AsNumber(),
        Window = data["window"]?.AsNumber(),
        End = run["end"]?.AsNumber(),
        Intervals = run["intervals"]?.AsInt(),
        Order = run["order"]?.AsInt(),
        Accuracy = run["accuracy"]?.AsInt() ?? 2,
        Estimators = [.. run["estimators"]?.AsItems().Select(item => item.AsKeyword<Estimator>()) ?? RunSettings.DefaultEstimators],
    };

    private Formula Parse(Node node)
    {
        document.Locator.Add(node.Key, node);
        return document.Locator.Guard(() => Formula.Parse(node.AsText(), node.Key));
    }

    /// <summary>h as <c>{ column = "…" }</c>, or as a formula in other names than t. Null for the forms that a study has too.</summary>
    private Formula? RecordedDrive(Node? node) => node?.Value switch
    {
        Section table when table.Keys.Contains("column", StringComparer.OrdinalIgnoreCase) =>
            Parse(node with { Value = $"`{new KeySet(node, "column").Required("column").AsText()}`" }),
        string when Parse(node) is { Variables: not ([] or ["t"]) } formula => formula,
        _ => null,
    };
}
