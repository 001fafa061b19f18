using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Equilibrium;
using FastTrr.Systems.Langevin.Kernel;

namespace FastTrr.Systems.Langevin;

/// <summary>Takes a sample in each lane through the output times, from starts that it draws.</summary>
internal sealed class LangevinWave(CompiledLangevin compiled, int vectorWidth) : IWave
{
    public IStarts Starts { get; } = compiled.Starts.Create(vectorWidth, compiled.Lanes);

    public LangevinLanes Paths { get; } = new(compiled, vectorWidth);

    public LaneMemory this[int setup] => Paths[setup];

    public int LanesFor(long samples) => compiled.LanesFor(samples);

    /// <summary>The starting positions of a wave, in the first rows.</summary>
    public LaneMemory Draw(WaveTurn turn, CancellationToken cancellation)
    {
        if (turn.IsFirst)
        {
            Starts.Begin(turn.Streams, turn.Lanes, cancellation);
            Paths.BeginBlock(turn.Streams, turn.Group);
        }

        return Starts.Draw(turn.Lanes);
    }

    public void Start(WaveTurn turn, CancellationToken cancellation) =>
        Paths.Start(Draw(turn, cancellation), Wide.RoundUp(turn.Samples));

    public void Advance(CancellationToken cancellation)
    {
        Paths.Advance(cancellation);
        Paths.RequireFinite();
    }
}
