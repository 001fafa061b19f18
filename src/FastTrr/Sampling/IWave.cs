using FastTrr.Programs;

namespace FastTrr.Sampling;

/// <summary>Takes a sample in each lane from its start through the output times.</summary>
internal interface IWave
{
    /// <summary>What a setup's lanes show at present. It may last only until another setup is asked for.</summary>
    LaneMemory this[int setup] { get; }

    /// <summary>The lanes of the waves of a block.</summary>
    int LanesFor(long samples);

    /// <summary>Draws the starts, at time 0.</summary>
    void Start(WaveTurn turn, CancellationToken cancellation);

    /// <summary>Goes on to the next output time.</summary>
    void Advance(CancellationToken cancellation);
}
