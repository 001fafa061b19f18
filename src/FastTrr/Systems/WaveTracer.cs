using FastTrr.Programs;
using FastTrr.Sampling;

namespace FastTrr.Systems;

/// <summary>Where a wave shows what the paths of a study are to hold.</summary>
/// <param name="Potential">V.</param>
/// <param name="Observed">S′ and the observables.</param>
/// <param name="Coordinates">The whole configuration.</param>
internal sealed record TracedRows(Rows Potential, ObservedRows Observed, IEnumerable<PathColumn> Coordinates);

/// <summary>Gives a wave's paths at the output times: V, S′, the observables and perhaps the coordinates.</summary>
internal sealed class WaveTracer : IPathTracer
{
    private readonly Study study;
    private readonly IWave wave;
    private readonly PathRecording recording;
    private long tracedSamples;

    public WaveTracer(Study study, IFormulaModel model, IWave wave, TracedRows rows, PathRequest request)
    {
        this.study = study;
        this.wave = wave;
        PathColumn[] columns = [.. ColumnsOf(model, rows, request)];
        recording = new PathRecording(study.Plan, columns, wave.LanesFor(request.LargestBlock));
    }

    public IReadOnlyList<string> Columns => recording.Names;

    public void Trace(long block, long samples, Action<TracedPath> receive, CancellationToken cancellation)
    {
        int lanes = wave.LanesFor(samples);
        foreach (var turn in Waves.Of(study.Settings, study.Plan.Epsilons.Count, block, samples, lanes))
        {
            wave.Start(turn, cancellation);
            recording.Record(turn.Group, turn.Samples, setup => wave[setup], () => wave.Advance(cancellation));
            recording.HandOver(firstSample: tracedSamples + turn.Done, receive);
        }

        tracedSamples += samples;
    }

    private IEnumerable<PathColumn> ColumnsOf(IFormulaModel model, TracedRows rows, PathRequest request)
    {
        yield return new PathColumn(PathColumns.Potential, rows.Potential);
        yield return new PathColumn(PathColumns.Entropy, rows.Observed.Entropy);

        List<string> plainNames = [];
        foreach (var (index, name) in model.ObservableNames.Index())
        {
            string formula = model.Observables[index].Text;
            if (name == PathColumns.Potential && formula == model.Potential.Text)
            {
                continue;
            }

            if (formula.Trim() == name)
            {
                plainNames.Add(name);
            }

            yield return new PathColumn(name, rows.Observed.Channels[index], Offset: study.Plan.Offsets[index]);
        }

        // An observable that is a coordinate under its own name is there already.
        foreach (var column in request.Coordinates ? rows.Coordinates : [])
        {
            if (!plainNames.Contains(column.Name))
            {
                yield return column;
            }
        }
    }
}
