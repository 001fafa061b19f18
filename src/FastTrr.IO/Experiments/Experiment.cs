using FastTrr.Analyzing;
using FastTrr.Formulas;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using FastTrr.Recorded;
using FastTrr.Settings;
using FastTrr.Spectra;
using FastTrr.Systems;

namespace FastTrr.IO.Experiments;

/// <summary>An experiment file: where the recorded data are, and how V, h and O follow from their columns.</summary>
internal sealed class Experiment
{
    /// <summary>The keys of <c>[run]</c> that apply to recorded data.</summary>
    public static readonly string[] RunKeys =
        ["end", "intervals", "order", "accuracy", "estimators", "centre", "setups"];

    private readonly Document document;
    private readonly DataKeys dataKeys;
    private readonly RowFormulas formulas;
    private readonly Units statedUnits;
    private readonly DataFeed feed;
    private readonly Protocol? protocol;
    private readonly AnalysisSettings settings;
    private readonly string description;

    public Experiment(string path, IReadOnlyDictionary<string, string> options)
    {
        document = new Document(path, Path.GetDirectoryName(path) ?? "");
        var locator = document.Locator;
        var keys = new ExperimentKeys(TomlReader.ReadFile(path, document.Notices), options, locator);
        dataKeys = locator.Guard(() => new DataKeys(keys.Data));
        var files = DataFile.Expand(keys.Data.Required("files"), dataKeys, document);

        // They are opened only later, and an output that would replace one must be refused before the work.
        foreach (var file in files)
        {
            Inputs.Add(file.Path);
        }

        // h is either recorded in the rows or given as a protocol.
        Formula? drive = RecordedDrive(keys.Protocol);
        protocol = drive is null ? locator.Guard(() => ProtocolReader.Read(keys.Protocol, document)) : null;

        formulas = new RowFormulas(Parse(keys.Potential), drive, [.. keys.Observables.Values.Select(Parse)]);
        settings = keys.ReadSettings();
        RefuseConstantPotential(formulas, keys.Potential, settings);
        feed = new DataFeed(files, dataKeys, formulas, document.Notices);

        Observables = [.. keys.Observables.Keys];
        locator.Guard(() => RecordedSource.Check(Observables, protocol, settings));
        statedUnits = keys.Units;
        description = keys.ToToml();
    }

    /// <summary>The number of rows that the last analysis read.</summary>
    public long Rows => feed.Rows;

    public int Files => feed.Files;

    public string[] Observables { get; }

    /// <summary>Whether a path names an experiment, and not a study.</summary>
    public static bool IsIn(string path) =>
        File.Exists(path) && TomlReader.ReadFile(path, notices: []).AsSection().Keys.Any(IsDataTable);

    /// <param name="progress">Told the number of rows so far.</param>
    /// <param name="cancellation">Abandons the analysis.</param>
    public Result Analyze(IProgress<long>? progress, CancellationToken cancellation)
    {
        var (result, units) = Read(source => new Analyzer(source).Analyze(), progress, cancellation);
        result.Units = units;
        return result;
    }

    /// <summary>The same for the harmonics.</summary>
    public Spectrum AnalyzeSpectrum(RecordedSpectrum request, IProgress<long>? progress, CancellationToken cancellation)
    {
        var (spectrum, units) = Read(request.Analyze, progress, cancellation);
        spectrum.Units = units;
        return spectrum;
    }

    /// <summary>How the files were understood, as far as the last analysis came.</summary>
    public IEnumerable<Passage> ExplainFiles() => ExperimentExplanation.OfFiles(feed.Reports, dataKeys);

    public IEnumerable<Passage> Explain(Result result) => ExperimentExplanation.OfSetups(result, dataKeys);

    private static bool IsDataTable(string key) => key.Equals("data", StringComparison.OrdinalIgnoreCase);

    /// <summary>Only the conventional estimator of other observables can do without V.</summary>
    private static void RefuseConstantPotential(RowFormulas formulas, Node given, AnalysisSettings settings)
    {
        Formula potential = formulas.All[0];
        bool isNeeded = settings.Estimators.Contains(Estimator.Trr) || formulas.Variables.Length == 0;
        if (isNeeded && potential.Variables.Count == 0)
        {
            throw given.Fault(
                $"a constant drives nothing. For a column of that name, write `{potential.Text}` in backticks");
        }
    }

    private (T Outcome, Units Units) Read<T>(
        Func<RecordedSource, T> analyze, IProgress<long>? progress, CancellationToken cancellation)
    {
        void ShowProgress(long rows)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Report(rows);
        }

        Units units = statedUnits;
        bool Feed(IRowSink sink)
        {
            bool isComplete = feed.Feed(sink, ShowProgress);
            units = UnitsOfData();
            return isComplete;
        }

        // The digest is lazy, so it has the notices that come while the files are read.
        var source = new RecordedSource(Observables, protocol, settings, Feed, feed.Describe)
        {
            Description = description,
            Remarks = NoticeDigest.Of(document.Notices),
            OpenScratch = feed.OpenScratch,
        };
        T outcome = document.Locator.Guard(() => analyze(source));
        return (outcome, units);
    }

    /// <summary>A heading's unit holds for an unscaled time, and for an observable that is one column.</summary>
    private Units UnitsOfData()
    {
        string timeInHeading = dataKeys.TimeStep is null or 1 ? feed.Units.TimeUnit : "";
        Dictionary<string, string> byName = [];
        foreach (var (name, formula) in Observables.Zip(formulas.All.Skip(formulas.FirstObservable)))
        {
            bool isOneColumn = formula is { Length: 1, Variables.Count: 1 };
            string inHeading = isOneColumn
                ? feed.Units.UnitOfVariable(Array.IndexOf(formulas.Variables, formula.Variables[0]))
                : "";
            byName[name] = ChooseUnit(inHeading, statedUnits.Of(name), $"units.observables.{name}");
        }

        return new Units(ChooseUnit(timeInHeading, statedUnits.Time, "units.time"), byName);
    }

    private string ChooseUnit(string inHeading, string stated, string key)
    {
        if (Heading.UnitsDiffer(inHeading, stated))
        {
            document.Notices.Add($"{key} says {stated}, but the data are in {inHeading}, which the figures show.");
        }

        return inHeading == "" ? stated : inHeading;
    }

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
