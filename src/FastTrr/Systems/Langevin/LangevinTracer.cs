using FastTrr.Programs;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Equilibrium;
using FastTrr.Systems.Langevin.Kernel;

namespace FastTrr.Systems.Langevin;

/// <summary>
/// Gives the paths of a Langevin study at its output times: V, S′, the observables and perhaps the coordinates.
/// </summary>
internal sealed class LangevinTracer : IPathTracer
{
    private readonly CompiledLangevin compiled;
    private readonly IStarts starts;
    private readonly Wave wave;
    private readonly PathRecording recording;
    private long tracedSamples;

    public LangevinTracer(CompiledLangevin compiled, int vectorWidth, PathRequest request)
    {
        if (request.EveryJump)
        {
            throw InputException.Because($"--jumps: a Langevin path has no jumps; raise run.intervals for more rows");
        }

        this.compiled = compiled;
        starts = compiled.Starts.Create(vectorWidth, compiled.Lanes);
        wave = new Wave(compiled, vectorWidth);
        recording = new PathRecording(compiled.Plan, [.. ColumnsFor(request)], compiled.LanesFor(request.LargestBlock));
    }

    public IReadOnlyList<string> Columns => recording.Names;

    public void Trace(long block, long samples, Action<TracedPath> receive, CancellationToken cancellation)
    {
        int lanes = compiled.LanesFor(samples);
        foreach (var group in compiled.Groups)
        {
            var streams = new RandomStreams(compiled.Study.Settings.Seed, block, group.Start.Value);
            starts.Begin(streams, lanes, cancellation);
            wave.BeginBlock(streams, group);
            for (long done = 0; done < samples; done += lanes)
            {
                int count = (int)Math.Min(lanes, samples - done);
                wave.Start(starts.Draw(lanes), Wide.RoundUp(count));
                recording.Record(group, count, setup => wave[setup], () => wave.Advance(cancellation));
                wave.RequireFinite();
                recording.HandOver(firstSample: tracedSamples + done, receive);
            }
        }

        tracedSamples += samples;
    }

    private IEnumerable<PathColumn> ColumnsFor(PathRequest request)
    {
        var mechanics = compiled.System.Mechanics;
        var rows = compiled.Rows;
        yield return new PathColumn(PathColumns.Potential, rows.Potential);
        yield return new PathColumn(PathColumns.Entropy, rows.Observed.Entropy);

        List<string> plainNames = [];
        foreach (var (index, name) in mechanics.ObservableNames.Index())
        {
            string formula = mechanics.Observables[index].Text;
            if (name == PathColumns.Potential && formula == mechanics.Potential.Text)
            {
                continue;
            }

            if (formula.Trim() == name)
            {
                plainNames.Add(name);
            }

            yield return new PathColumn(name, rows.Observed.Channels[index], Offset: compiled.Plan.Offsets[index]);
        }

        // An observable that is a coordinate under its own name is there already.
        foreach (var column in request.Coordinates ? Coordinates() : [])
        {
            if (!plainNames.Contains(column.Name))
            {
                yield return column;
            }
        }
    }

    private IEnumerable<PathColumn> Coordinates()
    {
        var arrays = compiled.System.Mechanics.Arrays;
        IEnumerable<PathColumn> Elements(string name, bool isIndexed, Rows rows) => Enumerable.Range(0, rows.Count)
            .Select(element => new PathColumn(isIndexed ? $"{name}[{element + 1}]" : name, rows, element));

        var positions = arrays.Zip(
            compiled.Rows.Position, (array, rows) => Elements(array.Name, array.IsIndexed, rows));
        var velocities = arrays.Zip(
            compiled.Rows.Velocity, (array, rows) => Elements(array.VelocityName, array.IsIndexed, rows));
        return positions.Concat(velocities).SelectMany(columns => columns);
    }
}
