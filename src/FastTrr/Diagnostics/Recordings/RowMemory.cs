using FastTrr.Recorded;
using FastTrr.Statistics;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>How V and O lose their memory over the first few rows, in the weakest of the large setups.</summary>
internal sealed class RowMemory
{
    /// <summary>A setup counts as large with this share of the largest one's trajectories.</summary>
    private const double LargeShare = 0.25;

    private readonly SumLayout layout;

    public RowMemory(RecordedData data)
    {
        layout = data.Layout;
        long most = data.Setups.Max(setup => setup.Trajectories);
        Setup = data.Setups
            .Where(setup => setup.Trajectories >= LargeShare * most)
            .MinBy(setup => Math.Abs(setup.Epsilon))!;
        IsKnown = data.Grid.IsEven() && data.Grid.Steps >= SumLayout.LongestLag;
    }

    public SetupAverages Setup { get; }

    /// <summary>Whether there are enough rows, and a lag of so many rows is one length of time.</summary>
    public bool IsKnown { get; }

    /// <summary>The share of the steps in which V stays exactly as it is.</summary>
    public double StillShare => PerPair(layout.StillPairs(lag: 1), lag: 1).Value;

    /// <summary>⟨ΔV²⟩/2 over so many rows: by how much the autocovariance of V has fallen.</summary>
    public Measured Loss(int lag) => PerPair(layout.SquaredChange(lag), lag) / 2;

    /// <summary>⟨ΔV·ΔO⟩/2: the same for the covariance of V and O.</summary>
    public Measured SharedLoss(int lag, int observable) => PerPair(layout.SharedChange(lag, observable), lag) / 2;

    /// <summary>The autocovariance of V in equilibrium.</summary>
    public Measured Covariance(int lag)
    {
        var mean = Setup.Measure(timeIndex: 0, layout.Potential);
        var variance = Setup.Measure(timeIndex: 0, layout.PotentialSquared) - mean * mean;
        return lag == 0 ? variance : variance - Loss(lag);
    }

    private Measured PerPair(int quantity, int lag) =>
        Setup.Measure(timeIndex: 0, quantity) / Setup.Mean(timeIndex: 0, layout.Pairs(lag));
}
