using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.Running;
using FastTrr.Sampling.Paths;

namespace FastTrr.IO.Storage;

/// <summary>Streams the trajectories of a run to a table: the very ones that the run with the same settings averages.</summary>
internal sealed class PathsFile
{
    private const int RowsPerBatch = 1 << 18;

    /// <summary>Jumps of the paths that are under way at one time, which are held in memory.</summary>
    private const double MostJumps = 5e7;

    private static readonly string[] Fixed = ["epsilon", "trajectory", "t", "state", "potential", "entropy"];

    private readonly Runner runner;
    private readonly Study study;
    private readonly bool everyJump;
    private readonly Observable[] observables;
    private readonly List<(double Epsilon, long Trajectory, Visit Visit)> rows = [];

    public PathsFile(Runner runner, bool everyJump)
    {
        (this.runner, study, this.everyJump) = (runner, runner.Compiled.Study, everyJump);
        observables = [.. study.Observables.Where(observable => observable.Name != "potential" || !observable.Values.SequenceEqual(study.Potential))];
        if (Array.Find(observables, observable => Fixed.Contains(observable.Name)) is { } clash)
        {
            throw InputException.At($"observables.{clash.Name}", $"a table of paths has its own column {Spelling.Quote(clash.Name)}; rename the observable");
        }

        if (everyJump && runner.Compiled.Cost * Math.Min(IPathListener.LaneCount, runner.Start().Parts[0].SizeOf(0) + 1) > MostJumps)
        {
            throw InputException.At("run.end", $"the paths are too long to write jump by jump, with about {runner.Compiled.Tables.RoundsPerSample:g2} jumps each; shorten the run, or take fewer samples");
        }
    }

    public long Rows { get; private set; }

    public void Write(Stream stream, bool csv, IProgress<long>? progress, CancellationToken cancellation)
    {
        ITableWriter writer = csv ? new CsvTableWriter(stream) : new ParquetTableWriter(stream, [new(ResultTables.StudyKey, StudyWriter.ToToml(study))]);
        var (plan, part) = (runner.Compiled.Plan, runner.Start().Parts[0]);
        var sampler = runner.Compiled.CreateSampler(runner.VectorWidth, setup => new PathRecorder(runner.Compiled.Tables, everyJump, (sample, path) =>
        {
            rows.AddRange((everyJump ? [.. path, path[^1] with { Time = study.Settings.End }] : OnGrid(path, plan.Times)).Select(visit => (plan.Epsilons[setup], sample, visit)));
            Flush(writer, RowsPerBatch);
        }));
        var unused = new BlockAverages(plan);
        for (long block = 0; block < part.Blocks; block++)
        {
            sampler.Sample(block, part.SizeOf(block), unused, cancellation);
            progress?.Report(part.FirstSampleOf(block + 1));
        }

        Flush(writer, 1);
        writer.Finish();
    }

    private static IEnumerable<Visit> OnGrid(List<Visit> path, double[] times)
    {
        for (int row = 0, at = 0; row < times.Length; row++)
        {
            at += at + 1 < path.Count && path[at + 1].Row == row ? 1 : 0;
            yield return path[at] with { Time = times[row] };
        }
    }

    private void Flush(ITableWriter writer, int fewestRows)
    {
        if (rows.Count < fewestRows)
        {
            return;
        }

        T[] OfState<T>(IReadOnlyList<T> values) => [.. rows.Select(row => values[row.Visit.State])];
        Array[] columns =
        [
            rows.Select(row => row.Epsilon).ToArray(),
            rows.Select(row => row.Trajectory).ToArray(),
            rows.Select(row => row.Visit.Time).ToArray(),
            OfState(study.Network.States),
            OfState(study.Potential),
            rows.Select(row => row.Visit.Entropy).ToArray(),
        ];
        writer.Write([.. Fixed.Zip(columns, (name, values) => new Column(name, values)), .. observables.Select(o => new Column(o.Name, OfState(o.Values)))]);
        Rows += rows.Count;
        rows.Clear();
    }
}
