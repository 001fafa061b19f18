using FastTrr.Input;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>
/// The equilibrium of several coordinates. Every block runs chains of its own, so blocks share nothing but the
/// pilot's points from which their burn-in begins.
/// </summary>
internal sealed class ChainEquilibrium : ILangevinEquilibrium
{
    /// <summary>
    /// The moves between two samples of a lane may cost this share of a sample, but there is always one.
    /// </summary>
    private const double ShareForMoves = 0.25;

    private const double MostBurnInMoves = 1e9;

    private readonly ChainPilot pilot;
    private readonly Rung[] ladder;

    /// <summary>The time in which diffusion would go as far as a move.</summary>
    private readonly double timePerMove;

    public ChainEquilibrium(Mechanics mechanics, SearchStart start)
    {
        pilot = new ChainPilot(mechanics, start);
        var move = pilot.Move;
        ladder = [.. pilot.Chains.Rungs.Select(rung => new Rung(rung[move.Coldness][0], rung[move.LeapLength][0]))];
        var extent = new Watched("the extent of the coordinates", pilot.Averages[^1]);
        Watched = [.. WatchedQuantities.Name(mechanics, pilot.Averages), extent];
        Points = pilot.Points;

        double duration = move.LeapLength.ValueOf(ladder[0].LeapLength) * (1 + pilot.Chains.MostLeaps) / 2;
        timePerMove = duration * duration / 2;
        BurnIn = Digits.Round(pilot.Mixing.BurnInMoves * timePerMove, significant: 2);
    }

    public IReadOnlyList<Typical> Positions => pilot.Positions;

    public IReadOnlyList<Watched> Watched { get; }

    public IReadOnlyList<double[][]> Points { get; }

    public double? BurnIn { get; }

    public string Method => ladder.Length == 1
        ? "drawn from Hamiltonian chains"
        : $"drawn from Hamiltonian chains, tempered over {ladder.Length} temperatures";

    public IStartPlan Plan(double? burnIn, double sampleOperations)
    {
        double burnInMoves = Math.Ceiling((burnIn ?? BurnIn ?? 0) / timePerMove);
        if (burnInMoves > MostBurnInMoves)
        {
            throw InputException.At(
                StudyKeys.BurnIn, $"{burnIn} takes {burnInMoves:g2} moves, over the limit of {MostBurnInMoves:0e0}");
        }

        double operationsOfMove = pilot.OperationsOfMove(pilot.Chains);
        double affordable = ShareForMoves * sampleOperations / operationsOfMove;
        long movesBetween = (long)Math.Clamp(affordable, 1, Math.Min(pilot.Mixing.Moves, burnInMoves));
        return new StartPlan(this, (long)burnInMoves, movesBetween, operationsOfMove);
    }

    private sealed record StartPlan(ChainEquilibrium Of, long BurnInMoves, long MovesBetween, double OperationsOfMove)
        : IStartPlan
    {
        public double BurnInOperations => BurnInMoves * OperationsOfMove;

        public double DrawOperations => MovesBetween * OperationsOfMove;

        public IStarts Create(int vectorWidth, int lanes) => new Starts(this, vectorWidth, lanes);
    }

    private sealed class Starts(StartPlan plan, int vectorWidth, int mostLanes) : IStarts
    {
        private readonly StartMemory memory = new(plan.Of.Watched, plan.Of.pilot.Move.Watched, mostLanes);
        private readonly HamiltonianChains chains = new(plan.Of.pilot.Move, plan.Of.ladder, vectorWidth, mostLanes)
        {
            MostLeaps = plan.Of.pilot.Chains.MostLeaps,
        };

        public void Begin(RandomStreams streams, int lanes, CancellationToken cancellation)
        {
            chains.Begin(streams, RandomStreams.Purpose.Starts, lanes, cancellation);
            chains.StartFromRandomLanes(plan.Of.pilot.Chains);
            memory.Begin(chains.Look(), lanes);

            // The first draw completes the burn-in.
            chains.Move(plan.BurnInMoves - plan.MovesBetween);
        }

        public LaneMemory Draw(int lanes)
        {
            chains.Move(plan.MovesBetween);
            memory.Add(chains.Look(), lanes);
            return chains.Rungs[0];
        }

        public void Finish(Span<double> gauges) => memory.Finish(gauges);
    }
}
