using FastTrr.Analyzing;
using FastTrr.Formulas;
using FastTrr.IO.Studies;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>An experiment file: where the recorded data are, and how V, h and O follow from their columns.</summary>
internal sealed class Experiment
{
    /// <summary>The keys of <c>[run]</c> that apply to recorded data.</summary>
    public static readonly string[] RunKeys =
        ["end", "intervals", "order", "accuracy", "estimators", "centre", "setups"];

    /// <summary>Thousands of files may each give the same kind of notice, which would bury the warnings.</summary>
    private const int MostNotices = 5;

    private readonly Document document;
    private readonly List<DataFile> files;
    private readonly RowReader rowReader;
    private readonly Analyzer analyzer;
    private readonly string description;

    public Experiment(string path, IReadOnlyDictionary<string, string> options)
    {
        document = new Document(path, Path.GetDirectoryName(path) ?? "");
        var locator = document.Locator;
        var keys = new ExperimentKeys(TomlReader.ReadFile(path, document.Notices), options, locator);
        files = DataFile.Expand(keys.Data.Required("files"), document);

        // They are opened only later, and an output that would replace one must be refused before the work.
        foreach (var file in files)
        {
            Inputs.Add(file.Path);
        }

        // h is either recorded in the rows or given as a protocol.
        Formula? drive = RecordedDrive(keys.Protocol);
        var protocol = drive is null ? locator.Guard(() => ProtocolReader.Read(keys.Protocol, document)) : null;

        var formulas = new RowFormulas(Parse(keys.Potential), drive, [.. keys.Observables.Values.Select(Parse)]);
        rowReader = locator.Guard(() => new RowReader(keys.Data, formulas));

        Observables = [.. keys.Observables.Keys];
        analyzer = locator.Guard(() => new Analyzer(Observables, protocol, keys.ReadSettings(), Describe));
        description = keys.ToToml();
    }

    /// <summary>The number of rows that the last analysis read.</summary>
    public long Rows { get; private set; }

    public int Files => files.Count;

    public string[] Observables { get; }

    /// <param name="progress">Told the number of rows so far.</param>
    /// <param name="cancellation">Abandons the analysis.</param>
    public Result Analyze(IProgress<long>? progress, CancellationToken cancellation)
    {
        void CountRows(int more)
        {
            cancellation.ThrowIfCancellationRequested();
            Rows += more;
            progress?.Report(Rows);
        }

        return document.Locator.Guard(() => analyzer.Analyze(sink => Feed(sink, CountRows), description, Notices()));
    }

    /// <summary>Reads all files from their start. False as soon as the sink says so.</summary>
    private bool Feed(IRowSink sink, Action<int> countRows)
    {
        Rows = 0;
        foreach (var (index, file) in files.Index())
        {
            if (!rowReader.Feed(file, index, sink, document.Notices, countRows))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Lazy, because the notices come while the files are read.</summary>
    private IEnumerable<string> Notices()
    {
        string[] distinct = [.. document.Notices.Distinct()];
        foreach (string notice in distinct.Take(MostNotices))
        {
            yield return notice;
        }

        if (distinct.Length > MostNotices)
        {
            yield return $"There are {distinct.Length - MostNotices} more such remarks on other files.";
        }
    }

    private string Describe(Place place) => $"{files[place.File].Path}:{place.Line}";

    private Formula Parse(Node node)
    {
        document.Locator.Add(node.Key, node);
        return document.Locator.Guard(() => Formula.Parse(node.AsText(), node.Key));
    }

    /// <summary>
    /// h as <c>{ column = "…" }</c>, or as a formula in other names than t. Null for the forms that a study has too.
    /// </summary>
    private Formula? RecordedDrive(Node? protocol)
    {
        if (protocol?.Value is Section table && table.Keys.Contains("column", StringComparer.OrdinalIgnoreCase))
        {
            string column = new KeySet(protocol, "column").Required("column").AsText();
            return Parse(protocol with { Value = $"`{column}`" });
        }

        if (protocol?.Value is not string)
        {
            return null;
        }

        var formula = Parse(protocol);
        bool needsOnlyTime = formula.Variables is [] or ["t"];
        return needsOnlyTime ? null : formula;
    }
}
