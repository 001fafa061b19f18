using FastTrr.Simd;

namespace FastTrr.Recorded;

/// <summary>How far one trajectory has been read.</summary>
internal sealed class TrajectoryCursor(RecordedSums.Setup setup, long id, double epsilon)
{
    public RecordedSums.Setup Setup { get; } = setup;

    public long Id { get; } = id;

    /// <summary>ε as the rows give it, which may differ from the setup's by rounding.</summary>
    public double Epsilon { get; } = epsilon;

    /// <summary>By a hash, because dealing in turn would hide the spread of data that are sorted by outcome.</summary>
    public int Block { get; } = (int)(SplitMix.Hash((ulong)id) % RecordedSums.MostBlocks);

    /// <summary>The point of the time grid that the next row must fall on.</summary>
    public int NextPoint { get; set; }

    /// <summary>The last row's time, counted from the protocol's start.</summary>
    public double Time { get; set; } = double.NegativeInfinity;

    /// <summary>Where the last row came from.</summary>
    public Place Place { get; set; }

    /// <summary>V at the last point of the grid.</summary>
    public double Potential { get; set; }

    /// <summary>The recorded h at the last point of the grid.</summary>
    public double Drive { get; set; }

    /// <summary>S′ so far.</summary>
    public double Entropy { get; set; }

    /// <summary>Whether its rows have come in more than one piece.</summary>
    public bool WasInterrupted { get; set; }
}
