using FastTrr.IO.Studies;
using FastTrr.IO.Toml;
using FastTrr.Settings;

namespace FastTrr.IO.Experiments;

/// <summary>The tables of an experiment file, checked for unknown and missing keys.</summary>
internal sealed class ExperimentKeys
{
    private readonly KeySet perturbation;
    private readonly KeySet run;

    /// <param name="root">The whole file.</param>
    /// <param name="options">Keys of <c>[run]</c> that win over the file's.</param>
    /// <param name="locator">Is told where the keys were written.</param>
    public ExperimentKeys(Node root, IReadOnlyDictionary<string, string> options, Locator locator)
    {
        if (root.AsSection().ContainsKey("system"))
        {
            throw root.Fault($"this has a [system] table, so it is a study; use 'fasttrr run'");
        }

        var tables = new KeySet(root, "data", "perturbation", "observables", "units", "run");
        Data = new KeySet(tables.Required("data"), ["files", "beta", "start", "window", .. DataKeys.Names]);
        perturbation = new KeySet(tables.Table("perturbation"), "potential", "protocol");
        run = new KeySet(tables.Table("run"), Experiment.RunKeys).Override(options);
        Potential = perturbation.Required("potential");

        var given = tables.Table("observables").AsSection();
        Observables = given.Count > 0 ? given : new Section { ["potential"] = Potential };
        Units = UnitTable.Read(tables.Table("units"), Observables.Keys);

        locator.Add("data", Data);
        locator.Add("perturbation", perturbation);
        locator.Add("run", run);
    }

    public KeySet Data { get; }

    public Node Potential { get; }

    public Node? Protocol => perturbation["protocol"];

    /// <summary>V itself, if the file names none.</summary>
    public Section Observables { get; }

    /// <summary>For what the files' headings leave open.</summary>
    public Units Units { get; }

    public AnalysisSettings ReadSettings() => new()
    {
        Beta = Data["beta"]?.AsNumber() ?? 1,
        Start = Data["start"]?.AsNumber(),
        Window = Data["window"]?.AsNumber(),
        End = run["end"]?.AsNumber(),
        Intervals = run["intervals"]?.AsInt(),
        Order = run["order"]?.AsInt(),
        Accuracy = run["accuracy"]?.AsInt() ?? 2,
        Estimators = [.. ReadEstimators()],
        Centre = run["centre"]?.AsFlag() ?? true,
        Setups = run["setups"]?.AsItems().Select(item => item.AsNumber()).ToArray(),
    };

    /// <summary>The experiment with its options applied, to be stored with the result.</summary>
    public string ToToml() => TomlWriter.Write(Section.Of(
        ("data", AsSection(Data)),
        ("perturbation", AsSection(perturbation)),
        ("observables", Observables),
        ("units", UnitTable.Write(Units)),
        ("run", AsSection(run))));

    private static Section AsSection(KeySet keys) =>
        Section.Of(keys.Present.Select(entry => (entry.Key, (object?)entry.Value)));

    private IEnumerable<Estimator> ReadEstimators()
    {
        Node? listed = run["estimators"];
        if (listed is null)
        {
            return RunSettings.DefaultEstimators;
        }

        return listed.AsItems().Select(item => item.AsKeyword<Estimator>());
    }
}
