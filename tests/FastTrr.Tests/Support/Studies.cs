using System.Globalization;
using FastTrr.Exact;
using FastTrr.IO;
using FastTrr.Running;

namespace FastTrr.Tests.Support;

/// <summary>The built-in studies, short ways to vary and run them, and their reference tables.</summary>
internal static class Studies
{
    public static Study Step { get; } = StudyFile.Load("four-state-step");

    public static Study Sine { get; } = StudyFile.Load("four-state-sine");

    public static IReadOnlyList<Estimator> AllEstimators { get; } =
        [Estimator.Trr, Estimator.Conventional, Estimator.PathWeight];

    public static Study Where(this Study study, Func<RunSettings, RunSettings> change) =>
        study.With(change(study.Settings));

    public static Study Taking(this Study study, double samples) =>
        study.Where(run => run with { Samples = (long)samples });

    public static Study DrivenBy(this Study study, Protocol protocol) => new(study.System, protocol, study.Settings);

    /// <summary>Runs with no limit on the exact solver's time, so that a busy machine changes nothing.</summary>
    public static Result Run(this Study study, int? width = null, int? threads = null, bool solve = true)
    {
        var runner = new Runner(study, new RunOptions { VectorWidth = width, Threads = threads });
        var exact = solve
            ? ExactValues.Within(TimeSpan.FromHours(1), study.PoseExactProblem, study.Plan)
            : new ExactValues();
        return Simulation.Report(runner.Continue(runner.Start(), default), study.Plan, exact);
    }

    /// <summary>A column of a built-in study's reference table: "exact", "trr" or "conventional".</summary>
    public static double[] Reference(string study, string observable, int order, string column)
    {
        string path = Path.Join(AppContext.BaseDirectory, "Data", "reference", $"{study}.expected.csv");
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        int position = Array.IndexOf(rows[0], column);
        return rows
            .Where(row => row[0] == observable && row[1] == $"{order}")
            .Select(row => double.Parse(row[position], CultureInfo.InvariantCulture))
            .ToArray();
    }

    /// <summary>The column of the reference that an estimate should scatter around.</summary>
    public static double[] Reference(string study, Response response)
    {
        string column = response.Estimator switch
        {
            Estimator.Trr => "trr",
            Estimator.Conventional => "conventional",
            _ => "exact",
        };
        return Reference(study, response.Observable, response.Order, column);
    }
}
