using System.Runtime.CompilerServices;
using FastTrr.Simd;

namespace FastTrr.Recorded;

/// <summary>How far one trajectory has been read.</summary>
internal sealed class TrajectoryCursor(RecordedSums.Setup setup, long id, double epsilon, int observables)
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

    /// <summary>The time of the row that was taken for the start, which may miss 0 by rounding.</summary>
    public double StartTime { get; set; }

    /// <summary>V and then the observables in the row that the next few are compared with.</summary>
    public double[] Anchor { get; } = new double[1 + observables];

    /// <summary>Where the last row came from.</summary>
    public Place Place { get; set; }

    /// <summary>V at the last point of the grid.</summary>
    public double Potential { get; private set; }

    /// <summary>The recorded h at the last point of the grid.</summary>
    public double Drive { get; private set; }

    /// <summary>S′ so far.</summary>
    public double Entropy { get; set; }

    /// <summary>Whether its rows have come in more than one piece.</summary>
    public bool WasInterrupted { get; set; }

    /// <summary>The steps from the anchor to the next point.</summary>
    public int Lag => (NextPoint - 1) % SumLayout.LongestLag + 1;

    /// <summary>Takes a row as the one at the next point of the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(in Row row)
    {
        if (NextPoint % SumLayout.LongestLag == 0)
        {
            Anchor[0] = row.Potential;

            // For so few numbers, a loop is quicker than a call to copy them.
            for (int observable = 0; observable < row.Observables.Length; observable++)
            {
                Anchor[1 + observable] = row.Observables[observable];
            }
        }

        NextPoint++;
        Potential = row.Potential;
        Drive = row.Drive;
    }
}
