using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>A study as read from its file, with what is needed to place later complaints about it.</summary>
internal sealed record StudySource(Study Study, Document Document)
{
    /// <summary>The keys of <c>[run]</c>, each of which is also an option.</summary>
    public static readonly string[] RunKeys = ["end", "intervals", "order", "epsilon", "accuracy", "samples", "seed", "estimators", "coupling", "time_step", "target_error"];

    public static IEnumerable<string> BuiltInNames => typeof(StudySource).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);

    public static string? BuiltIn(string name)
    {
        using var resource = typeof(StudySource).Assembly.GetManifestResourceStream(name.ToLowerInvariant() is { Length: > 0 } lower ? lower : "?");
        return resource is null ? null : new StreamReader(resource).ReadToEnd();
    }

    /// <summary>Reads a file, or else a built-in study. Options, by their <see cref="RunKeys"/>, win over it.</summary>
    public static StudySource Load(string pathOrName, IReadOnlyDictionary<string, string>? options = null)
    {
        var document = new Document(pathOrName, File.Exists(pathOrName) ? Path.GetDirectoryName(pathOrName) : null);
        var root = File.Exists(pathOrName) ? TomlReader.ReadFile(pathOrName, document.Notices)
            : BuiltIn(pathOrName) is { } text ? TomlReader.Read(text, pathOrName)
            : throw InputException.Because($"{Spelling.Quote(pathOrName)} is neither a file nor a built-in study{Spelling.Hint(pathOrName, BuiltInNames)}");
        return Read(root, document, options);
    }

    /// <summary>Reads a self-contained study, as results and checkpoints store it.</summary>
    public static Study Parse(string text, string source) => Read(TomlReader.Read(text, source), new Document(source, null), null).Study;

    private static StudySource Read(Node root, Document document, IReadOnlyDictionary<string, string>? options) => document.Locator.Guard(() =>
    {
        if (root.AsSection().ContainsKey("data"))
        {
            throw root.Fault($"this has a [data] table, so it is an experiment; use 'fasttrr analyze'");
        }

        var tables = new KeySet(root, "system", "perturbation", "observables", "run");
        var perturbation = new KeySet(tables.Table("perturbation"), "potential", "protocol");
        var observables = tables.Table("observables").AsSection();
        var run = new KeySet(tables.Table("run"), RunKeys).Override(options ?? new Dictionary<string, string>());
        document.Locator.Add("perturbation", perturbation);
        document.Locator.Add("run", run);
        foreach (var (name, node) in observables)
        {
            document.Locator.Add($"observables.{name}", node);
        }

        var settings = ReadSettings(run);
        settings.Check();
        var protocol = ProtocolReader.Read(perturbation["protocol"], document);
        var system = new SystemReader(tables.Required("system"), observables.Values.Append(perturbation["potential"]).OfType<Node>(), document);
        var potential = system.Values(perturbation["potential"], Study.PotentialKey);
        Observable[] observed = [.. observables.Select(entry => new Observable(entry.Key, system.Values(entry.Value, $"observables.{entry.Key}")))];
        return new StudySource(new Study(system.Network, potential, protocol, observed, settings), document);
    });

    private static RunSettings ReadSettings(KeySet run)
    {
        var defaults = new RunSettings { End = run.Required("end").AsNumber() };
        return defaults with
        {
            Intervals = run["intervals"]?.AsInt() ?? defaults.Intervals,
            Order = run["order"]?.AsInt() ?? defaults.Order,
            Epsilon = run["epsilon"]?.AsNumber() ?? defaults.Epsilon,
            Accuracy = run["accuracy"]?.AsInt() ?? defaults.Accuracy,
            Samples = run["samples"]?.AsCount() ?? defaults.Samples,
            Seed = run["seed"]?.AsBits() ?? defaults.Seed,
            Estimators = [.. run["estimators"]?.AsItems().Select(item => item.AsKeyword<Estimator>()) ?? defaults.Estimators],
            Coupling = run["coupling"]?.AsKeyword<Coupling>() ?? defaults.Coupling,
            TimeStep = run["time_step"]?.AsNumber(),
            TargetError = run["target_error"]?.AsNumber(),
        };
    }
}
