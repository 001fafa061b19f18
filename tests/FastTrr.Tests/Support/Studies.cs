using System.Globalization;
using FastTrr.Exact;
using FastTrr.IO;
using FastTrr.Running;

namespace FastTrr.Tests.Support;

internal static class Studies
{
    public static Study Step { get; } = StudyFile.Load("four-state-step");

    public static Study Sine { get; } = StudyFile.Load("four-state-sine");

    public static IReadOnlyList<Estimator> AllEstimators { get; } = [Estimator.Trr, Estimator.Conventional, Estimator.PathWeight];

    public static Study Where(this Study study, Func<RunSettings, RunSettings> change) => study.With(change(study.Settings));

    public static Study Taking(this Study study, double samples) => study.Where(run => run with { Samples = (long)samples });

    public static Study DrivenBy(this Study study, Protocol protocol) => new(study.Network, study.Potential, protocol, study.Observables, study.Settings);

    /// <summary>Runs with no limit on the exact solver's time, so that a busy machine changes nothing.</summary>
    public static Result Run(this Study study, int? width = null, int? threads = null, bool solve = true)
    {
        var runner = new Runner(study, new RunOptions { VectorWidth = width, Threads = threads });
        var exact = solve ? ExactValues.Within(TimeSpan.FromHours(1), study.PoseExactProblem, study.Plan) : new ExactValues();
        return Simulation.Report(runner.Continue(runner.Start(), default), runner.Study.Plan, exact);
    }

    /// <summary>A column of a built-in study's reference table: "exact", "trr" or "conventional".</summary>
    public static double[] Reference(string study, string observable, int order, string column)
    {
        string[][] rows = [.. File.ReadLines(Path.Join(AppContext.BaseDirectory, "Data", "reference", $"{study}.expected.csv")).Select(line => line.Split(','))];
        return [.. rows.Where(row => row[0] == observable && row[1] == $"{order}").Select(row => double.Parse(row[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture))];
    }

    /// <summary>The column of the reference that an estimate should scatter around.</summary>
    public static double[] Reference(string study, Response response) =>
        Reference(study, response.Observable, response.Order, response.Estimator switch { Estimator.Trr => "trr", Estimator.Conventional => "conventional", _ => "exact" });
}
