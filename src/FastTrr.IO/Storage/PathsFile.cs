using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.Results;
using FastTrr.Running;
using FastTrr.Systems;

namespace FastTrr.IO.Storage;

/// <summary>Streams the trajectories of a run to a table: the very ones that the same run averages.</summary>
internal sealed class PathsFile
{
    private const int RowsPerBatch = 1 << 18;

    private readonly Study study;
    private readonly RunPart run;
    private readonly IPathTracer tracer;
    private readonly string[] names;
    private readonly List<TracedPath> batch = [];
    private int rowsInBatch;

    public PathsFile(Runner runner, bool everyJump, bool coordinates = false)
    {
        study = runner.Study;
        run = runner.Start().Parts[0];
        var request = new PathRequest(run.SizeOf(0), everyJump, coordinates);
        tracer = runner.Compiled.CreateTracer(runner.VectorWidth, request);
        names = ["epsilon", "trajectory", "t", .. tracer.Columns];
        RefuseRepeatedNames();
    }

    public long Rows { get; private set; }

    public void Write(Stream stream, bool csv, IProgress<long>? progress, CancellationToken cancellation)
    {
        ITableWriter writer = csv
            ? new CsvTableWriter(stream)
            : new ParquetTableWriter(stream, [new(CommonMetadata.StudyKey, StudyWriter.ToToml(study))]);
        for (long block = 0; block < run.Blocks; block++)
        {
            tracer.Trace(block, run.SizeOf(block), path => Add(path, writer), cancellation);
            progress?.Report(run.FirstSampleOf(block + 1));
        }

        Flush(writer);
        writer.Finish();
    }

    private void RefuseRepeatedNames()
    {
        HashSet<string> seen = [];
        if (names.FirstOrDefault(name => !seen.Add(name)) is { } repeated)
        {
            throw InputException.At(
                StudyKeys.Observable(repeated),
                $"a table of paths has its own column {Spelling.Quote(repeated)}; rename the observable");
        }
    }

    private void Add(TracedPath path, ITableWriter writer)
    {
        batch.Add(path);
        rowsInBatch += path.Times.Length;
        if (rowsInBatch >= RowsPerBatch)
        {
            Flush(writer);
        }
    }

    private void Flush(ITableWriter writer)
    {
        if (batch.Count == 0)
        {
            return;
        }

        Array[] columns =
        [
            RepeatedAlongPaths(path => study.Plan.Epsilons[path.Setup]),
            RepeatedAlongPaths(path => path.Sample),
            Joined(path => path.Times),
            .. tracer.Columns.Select((_, column) => Joined(path => path.Values[column])),
        ];
        writer.Write([.. names.Zip(columns, (name, values) => new Column(name, values))]);
        Rows += rowsInBatch;
        batch.Clear();
        rowsInBatch = 0;
    }

    private T[] RepeatedAlongPaths<T>(Func<TracedPath, T> valueOf) =>
        [.. batch.SelectMany(path => Enumerable.Repeat(valueOf(path), path.Times.Length))];

    private Array Joined(Func<TracedPath, Array> valuesOf)
    {
        var joined = Array.CreateInstanceFromArrayType(valuesOf(batch[0]).GetType(), rowsInBatch);
        int row = 0;
        foreach (var values in batch.Select(valuesOf))
        {
            values.CopyTo(joined, row);
            row += values.Length;
        }

        return joined;
    }
}
