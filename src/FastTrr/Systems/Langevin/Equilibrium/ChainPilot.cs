using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>
/// Tunes the chains of a model with several coordinates, and measures how long they take to forget their start.
/// It tries one temperature first, and a ladder of them if that is not enough. Its seeds are fixed.
/// </summary>
internal sealed class ChainPilot
{
    /// <summary>A model of up to this cost gets many lanes, which see a fainter memory.</summary>
    private const double CheapModel = 400;
    private const int ManyLanes = 512;
    private const int FewLanes = 128;

    /// <summary>In vector operations, of which a second holds some billions.</summary>
    private const double BudgetOfMove = 1e9;
    private const double BudgetOfRound = 1e9;

    /// <summary>For one move of the annealing, which makes many.</summary>
    private const double BudgetOfAnnealing = BudgetOfMove / 100;

    private const int LongestMove = 8192;
    private const int AnnealingLeaps = 16;
    private const int FewestMovesTried = 8;
    private const int MostPlainMoves = 64;
    private const int MostTemperedMoves = 1024;
    private const int MostRungs = 16;

    private const int TuningMoves = 24;
    private const double WantedAcceptance = 0.85;

    private const int RoundsAveraged = 16;

    private readonly Mechanics mechanics;
    private readonly int lanes;

    public ChainPilot(Mechanics mechanics, SearchStart start)
    {
        this.mechanics = mechanics;
        lanes = mechanics.Cost <= CheapModel ? ManyLanes : FewLanes;
        int affordableLeaps = (int)Math.Clamp(BudgetOfAnnealing / (mechanics.Cost * Vectors), 1, AnnealingLeaps);
        var annealing = new Annealing(mechanics, start, lanes, affordableLeaps);

        Positions = [.. mechanics.Arrays.Select((_, array) => SpreadOf(annealing.Points, array, start))];
        Move = new HamiltonianMove(mechanics, Positions, RoughAverages(annealing.Points), annealing.LeapLength);
        Chains = Create([new Rung(Coldness: 1, LeapLength: 1)], annealing.Points, mostLeaps: affordableLeaps);
        TuneLeapLengths(Chains);
        double firstEnergy = MeanEnergy;
        LengthenMoves();
        Mixing = Mixing.Measure(Chains, AffordableMoves(Chains, MostPlainMoves));
        RefuseRunaway(start, fall: firstEnergy - MeanEnergy);
        if (!Mixing.Forgets)
        {
            TryTempering();
        }

        double rounds = Math.Clamp(BudgetOfRound / (OperationsOfMove(Chains) * Vectors), 2, RoundsAveraged);
        Averages = Mixing.Average(Chains, (int)rounds, movesPerRound: 1);
    }

    public Typical[] Positions { get; }

    public HamiltonianMove Move { get; }

    /// <summary>The chains as the pilot left them. Blocks start from their lanes.</summary>
    public HamiltonianChains Chains { get; private set; }

    public Mixing Mixing { get; private set; }

    /// <summary>Of U, V, the observables and the extent.</summary>
    public Typical[] Averages { get; }

    public double[][][] Points =>
        [.. Enumerable.Range(0, lanes).Select(lane => Chains.Rungs[0].PointIn(Move.Position, lane))];

    private int Vectors => lanes / Wide.MostLanes;

    private double MeanEnergy => Chains.Rungs[0].Values(Move.Energy).Average();

    /// <summary>For each vector of lanes, on average.</summary>
    public double OperationsOfMove(HamiltonianChains chains) =>
        chains.Rungs.Length * Move.Operations(leaps: (1 + chains.MostLeaps) / 2.0);

    private static Typical SpreadOf(double[][][] points, int array, SearchStart start)
    {
        var typical = Typical.Of([.. points.SelectMany(point => point[array])]);
        return typical.Spread > 0 ? typical : typical with { Spread = start.ThermalLengths[array] };
    }

    /// <summary>They serve only to bring the watched rows near 1.</summary>
    private Typical[] RoughAverages(double[][][] points)
    {
        const int Few = 4;
        double[] Velocities(CoordinateArray array, int multiple) =>
            Array.ConvertAll(array.Mass ?? [], mass => multiple / Math.Sqrt(mechanics.Beta * mass));
        double[][] WithVelocities(double[][] point, int multiple) =>
            [.. point, .. mechanics.Arrays.Select(array => Velocities(array, multiple))];

        // The speeds differ from point to point, so that a formula in the velocities shows a spread.
        double[][][] states = [.. points.Take(Few).Select((point, index) => WithVelocities(point, multiple: index))];
        var averages = mechanics.Watched.Select(formula => Typical.Of([.. states.Select(formula.ValueAt)]));
        var ofFormulas = WatchedQuantities.Name(mechanics, averages).Select(quantity => quantity.Typical);
        var ofExtent = new Typical(Mean: 1, Spread: 1);
        return [.. ofFormulas, ofExtent];
    }

    private HamiltonianChains Create(Rung[] ladder, double[][][] points, int mostLeaps)
    {
        var chains = new HamiltonianChains(Move, ladder, VectorWidth.Widest, lanes) { MostLeaps = mostLeaps };
        var streams = new RandomStreams(Seed: 0, Block: ladder.Length, Group: 0);
        chains.Begin(streams, RandomStreams.Purpose.Pilot, lanes, CancellationToken.None);
        foreach (var rung in chains.Rungs)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                rung.Place(Move.Position, lane, points[lane]);
            }
        }

        chains.FindEnergies();
        return chains;
    }

    /// <summary>Gives each rung the one length of leap at which most moves are accepted.</summary>
    private void TuneLeapLengths(HamiltonianChains chains)
    {
        // The error of a move stops growing after a few leaps, so short moves serve.
        int leaps = Math.Min(chains.MostLeaps, AnnealingLeaps / 2);
        for (int done = 0; done < TuningMoves; done++)
        {
            chains.MoveBy(leaps);
            foreach (var rung in chains.Rungs)
            {
                double excess = rung.Values(Move.Accepted).Average() - WantedAcceptance;
                rung[Move.LeapLength].Fill(rung[Move.LeapLength][0] * (float)(1 + excess));
            }
        }
    }

    /// <summary>Doubles the moves while that carries some watched quantity further than it costs to diffuse.</summary>
    private void LengthenMoves()
    {
        // A squared change grows fourfold while the motion is ballistic, and not at all once it is confined.
        const double WorthwhileGain = 1.6;
        double longest = Math.Min(LongestMove, BudgetOfMove / (Move.Leap.Operations * Vectors));
        double[] reach = SquaredChanges(leaps: 1);
        Chains.MostLeaps = 2;
        while (2 * Chains.MostLeaps <= longest)
        {
            double[] further = SquaredChanges(Chains.MostLeaps);
            if (!further.Zip(reach, (now, before) => now > WorthwhileGain * before).Contains(true))
            {
                // The length before this one already went as far as any.
                Chains.MostLeaps = Math.Max(2, Chains.MostLeaps / 2);
                return;
            }

            reach = [.. further.Zip(reach, Math.Max)];
            Chains.MostLeaps *= 2;
        }
    }

    private double[] SquaredChanges(int leaps)
    {
        double[] sums = new double[Move.Watched.Length];
        for (int repeat = 0; repeat < 2; repeat++)
        {
            double[][] before = Chains.Watch();
            Chains.MoveBy(leaps);
            foreach (var (quantity, after) in Chains.Watch().Index())
            {
                sums[quantity] += after.Zip(before[quantity], (a, b) => (a - b) * (a - b)).Sum();
            }
        }

        return sums;
    }

    /// <summary>Along a direction that is free or keeps falling, ever longer moves go ever further.</summary>
    private void RefuseRunaway(SearchStart start, double fall)
    {
        // By then a float no longer resolves the thermal motion.
        const double RunawayInThermalLengths = 1e4;
        const double RunawayInUnits = 30;
        foreach (var (array, rows) in Move.Position.Index())
        {
            double limit = Math.Max(RunawayInUnits * rows.Unit, RunawayInThermalLengths * start.ThermalLengths[array]);
            for (int element = 0; element < rows.Count; element++)
            {
                if (Chains.Rungs[0].Values(rows, element).All(position => Math.Abs(position - rows.Origin) < limit))
                {
                    continue;
                }

                throw fall > EnergyProfile.Unvisited * mechanics.Size
                    ? SearchStart.Unbounded()
                    : SearchStart.NotConfined(mechanics.Arrays[array].NameOf(element));
            }
        }
    }

    private double AffordableMoves(HamiltonianChains chains, int most) =>
        Math.Clamp(BudgetOfRound / (OperationsOfMove(chains) * Vectors), FewestMovesTried, most);

    private void TryTempering()
    {
        // Neighbouring rungs trade often if their energies overlap, and those spread by about 1/√d of themselves.
        double spacing = 1.5 / Math.Sqrt(mechanics.Size);
        int count = Math.Min(MostRungs, 1 + (int)Math.Ceiling(-Math.Log(Annealing.Hottest) / spacing));
        bool isAffordable = count * FewestMovesTried * OperationsOfMove(Chains) * Vectors <= BudgetOfRound;
        if (!isAffordable)
        {
            return;
        }

        float leap = Chains.Rungs[0][Move.LeapLength][0];
        var ladder = Enumerable.Range(0, count).Select(rung => new Rung((float)Math.Exp(-spacing * rung), leap));
        Chains = Create([.. ladder], Points, Chains.MostLeaps);
        TuneLeapLengths(Chains);
        Mixing = Mixing.Measure(Chains, AffordableMoves(Chains, MostTemperedMoves));
    }
}
