using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Equilibrium;
using FastTrr.Systems.Langevin.Kernel;

namespace FastTrr.Systems.Langevin;

/// <summary>Sets up the tracing of a Langevin study's paths.</summary>
internal static class LangevinTracer
{
    public static WaveTracer Create(CompiledLangevin compiled, int vectorWidth, PathRequest request)
    {
        if (request.EveryJump)
        {
            throw InputException.Because($"--jumps: a Langevin path has no jumps; raise run.intervals for more rows");
        }

        var rows = new TracedRows(compiled.Rows.Potential, compiled.Rows.Observed, Coordinates(compiled));
        var wave = new WaveWithStarts(compiled, vectorWidth);
        return new WaveTracer(compiled.Study, compiled.System.Mechanics, wave, rows, request);
    }

    private static IEnumerable<PathColumn> Coordinates(CompiledLangevin compiled)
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

    /// <summary>A wave that draws its own starts.</summary>
    private sealed class WaveWithStarts(CompiledLangevin compiled, int vectorWidth) : IWave
    {
        private readonly IStarts starts = compiled.Starts.Create(vectorWidth, compiled.Lanes);
        private readonly Wave wave = new(compiled, vectorWidth);

        public LaneMemory this[int setup] => wave[setup];

        public int LanesFor(long samples) => compiled.LanesFor(samples);

        public void Start(WaveTurn turn, CancellationToken cancellation)
        {
            if (turn.IsFirst)
            {
                starts.Begin(turn.Streams, turn.Lanes, cancellation);
                wave.BeginBlock(turn.Streams, turn.Group);
            }

            wave.Start(starts.Draw(turn.Lanes), Wide.RoundUp(turn.Samples));
        }

        public void Advance(CancellationToken cancellation)
        {
            wave.Advance(cancellation);
            wave.RequireFinite();
        }
    }
}
