using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Spins.Kernel;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Equilibrium;

/// <summary>
/// The equilibrium of a magnet with too many states to list. Undriven chains start from all spins up and all down,
/// and run until they forget it. Blocks burn in chains of their own from where these end. The seed is fixed.
/// </summary>
internal sealed class SpinPilot : ISpinEquilibrium
{
    /// <summary>A magnet with up to this work in a unit of time gets many lanes, which see a fainter memory.</summary>
    private const double CheapMagnet = 2e4;
    private const int ManyLanes = 512;
    private const int FewLanes = 128;

    /// <summary>The work of the longest round, in the units of <see cref="SampleCost"/>.</summary>
    private const double BudgetOfRound = 6e8;

    /// <summary>The bounds on that round, in units of time.</summary>
    private const int ShortestLimit = 16;
    private const int LongestLimit = 4096;

    private const int RoundsAveraged = 8;

    /// <summary>In M/N. Ordered phases lie further apart than this, unless they are nearly critical.</summary>
    private const double PhasesApart = 0.5;

    private readonly bool[][] points;

    public SpinPilot(Magnet magnet, SpinTables tables)
    {
        double work = tables.Sites.Work(setups: 1, isDriven: false);
        int lanes = work * Bundle.Lanes <= CheapMagnet ? ManyLanes : FewLanes;
        var chains = new Chains(tables, lanes);
        bool[] allUp = [.. Enumerable.Repeat(true, magnet.Size)];
        bool[] allDown = new bool[magnet.Size];
        for (int lane = 0; lane < lanes; lane += 2)
        {
            chains.Spins.Place(lane, magnet.Start == SpinStart.Down ? allDown : allUp);
            chains.Spins.Place(lane + 1, magnet.Start == SpinStart.Up ? allUp : allDown);
        }

        double longestRound = Math.Clamp(BudgetOfRound / (work * lanes), ShortestLimit, LongestLimit);
        var mixing = Mixing.Measure(chains, longestRound);
        if (mixing.Forgets)
        {
            // That included the way from far outside the equilibrium, which blocks do not have to go again.
            mixing = Mixing.Measure(chains, longestRound);
        }

        var averages = Mixing.Average(chains, RoundsAveraged, Math.Max(1, mixing.Moves / (2 * RoundsAveraged)));
        BurnIn = mixing.BurnInMoves;
        Watched = WatchedQuantities.Name(magnet, averages);
        points = [.. Enumerable.Range(0, lanes).Select(chains.Spins.Read)];

        // A cold glass keeps some of its magnetisation too, but choosing a phase would not help it.
        double[] magnetisations = chains.Watch()[Magnet.WatchedMagnetisation];
        var gaps = magnetisations.Chunk(2).Select(pair => (pair[0] - pair[1]) / magnet.Size);
        IsOrdered = gaps.Average() > PhasesApart && magnet.Graph.IsMostlyFerromagnetic;
    }

    public IReadOnlyList<Watched> Watched { get; }

    public double? BurnIn { get; }

    /// <summary>Whether the chains that started up and those that started down ended in opposite phases.</summary>
    public bool IsOrdered { get; }

    public string Method => "drawn from undriven chains";

    public bool[] Pick(ref ScalarStream random) => points[random.NextBelow(points.Length)];

    /// <summary>A move is one unit of time.</summary>
    private sealed class Chains : IChains
    {
        private readonly SpinTables tables;
        private readonly Viewer watcher;

        public Chains(SpinTables tables, int lanes)
        {
            this.tables = tables;
            Spins = new SpinLanes(tables, SpinDrive.None, VectorWidth.Widest, lanes);
            Spins.Begin(new RandomStreams(Seed: 0, Block: 0, Group: 0), RandomStreams.Purpose.Pilot, driven: []);
            watcher = new Viewer(tables.Watch, Spins);
        }

        public SpinLanes Spins { get; }

        public void Move(long moves) => Spins.Rest(moves, CancellationToken.None);

        public double[][] Watch()
        {
            var shown = watcher.Show(SpinLanes.Undriven);
            return Array.ConvertAll(tables.WatchedRows, rows => shown.Values(rows));
        }
    }
}
