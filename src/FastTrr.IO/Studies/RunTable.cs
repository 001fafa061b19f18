using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies;

/// <summary>Reads and writes a study's <c>[run]</c> table.</summary>
internal static class RunTable
{
    /// <summary>Each key is also an option of the command.</summary>
    public static readonly string[] Keys =
    [
        "end", "intervals", "order", "epsilon", "accuracy", "samples", "seed", "estimators", "coupling",
        "time_step", "burn_in", "target_error", "centre",
    ];

    public static RunSettings Read(KeySet run)
    {
        var settings = ReadWithoutTimes(run) with { End = run.Required("end").AsNumber() };
        return settings with { Intervals = run["intervals"]?.AsInt() ?? settings.Intervals };
    }

    /// <summary>All keys but end and intervals, which get stand-ins.</summary>
    public static RunSettings ReadWithoutTimes(KeySet run)
    {
        var defaults = new RunSettings { End = 1 };
        var estimators = run["estimators"]?.AsItems().Select(item => item.AsKeyword<Estimator>());
        return defaults with
        {
            Order = run["order"]?.AsInt() ?? defaults.Order,
            Epsilon = run["epsilon"]?.AsNumber() ?? defaults.Epsilon,
            Accuracy = run["accuracy"]?.AsInt() ?? defaults.Accuracy,
            Samples = run["samples"]?.AsCount() ?? defaults.Samples,
            Seed = run["seed"]?.AsBits() ?? defaults.Seed,
            Estimators = [.. estimators ?? defaults.Estimators],
            Coupling = run["coupling"]?.AsKeyword<Coupling>() ?? defaults.Coupling,
            TimeStep = run["time_step"]?.AsNumber(),
            BurnIn = run["burn_in"]?.AsNumber(),
            TargetError = run["target_error"]?.AsNumber(),
            Centre = run["centre"]?.AsFlag(),
        };
    }

    public static Section Write(RunSettings run)
    {
        // TOML's integers are signed, so the largest seeds stand in quotes.
        object seed = run.Seed <= long.MaxValue ? run.Seed : $"{run.Seed}";
        return Section.Of(
            ("end", run.End),
            ("intervals", run.Intervals),
            ("order", run.Order),
            ("epsilon", run.Epsilon),
            ("accuracy", run.Accuracy),
            ("samples", run.Samples),
            ("seed", seed),
            ("estimators", TomlWriter.ListOf(run.Estimators.Select(Keyword.Of))),
            ("coupling", Keyword.Of(run.Coupling)),
            ("time_step", run.TimeStep),
            ("burn_in", run.BurnIn),
            ("target_error", run.TargetError),
            ("centre", run.Centre));
    }
}
