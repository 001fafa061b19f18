using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>
/// Finds points in all the wells that matter, with no claim to their right weights. The lanes descend from the
/// user's start, and most are then heated and cooled again, which carries them over barriers.
/// </summary>
internal sealed class Annealing
{
    /// <summary>The hottest β over the model's. It makes a barrier of 150 kT passable.</summary>
    public const float Hottest = 1f / 32;

    /// <summary>The moves of each stage: descending, staying hot, cooling, and settling.</summary>
    private const int MovesPerStage = 48;

    /// <summary>Every so manyth lane stays cold, in case the heat drives all others out of a shallow trap.</summary>
    private const int ColdLaneSpacing = 4;

    /// <summary>A lane's leaps grow and shrink by these factors, which settles at three acceptances in four.</summary>
    private const float Growth = 1.4f;
    private const float Shrinking = 0.35f;

    /// <summary>Where nothing pushes back, the leaps would grow without end.</summary>
    private const float LongestLeap = 1e4f;

    /// <summary>
    /// Far from equilibrium Metropolis' rule allows only tiny steps, so a fall of this many kT is taken.
    /// </summary>
    private const float SuddenDrop = 100;

    /// <summary>An energy below minus this many kT for each coordinate is one that is still falling.</summary>
    private const double Bottomless = 1e5;

    private readonly Mechanics mechanics;
    private readonly HamiltonianMove move;
    private readonly HamiltonianChains chains;
    private readonly LaneMemory memory;

    public Annealing(Mechanics mechanics, SearchStart start, int lanes, int mostLeaps)
    {
        this.mechanics = mechanics;
        Typical[] positions = [.. start.Positions.Zip(start.ThermalLengths, Widened)];
        move = new HamiltonianMove(mechanics, positions, watched: [], FirstLeap(start));
        chains = new HamiltonianChains(move, [new Rung(Coldness: 1, LeapLength: 1)], VectorWidth.Widest, lanes)
        {
            MostLeaps = mostLeaps,
            SuddenDrop = SuddenDrop,
        };
        memory = chains.Rungs[0];
        chains.Begin(new RandomStreams(Seed: 0, Block: 0, Group: 0), RandomStreams.Purpose.Pilot, lanes, default);

        PlaceLanes(start);
        RunStage(coldness: _ => 1);
        ReplaceStrays();
        RunStage(coldness: _ => Hottest);
        RunStage(coldness: progress => MathF.Pow(Hottest, 1 - progress));
        RunStage(coldness: _ => 1);
        RequireBottom();
        ReplaceStrays();

        Points = [.. Enumerable.Range(0, lanes).Select(lane => memory.PointIn(move.Position, lane))];
        LeapLength = memory.Values(move.LeapLength).Order().ElementAt(lanes / 2);
    }

    public double[][][] Points { get; }

    /// <summary>A length of leap that suits most of them.</summary>
    public double LeapLength { get; }

    /// <summary>The spread of some positions, but at least a thermal length.</summary>
    private static Typical Widened(double[] positions, double thermalLength)
    {
        var typical = Typical.Of(positions);
        return typical with { Spread = Math.Max(typical.Spread, thermalLength) };
    }

    private double FirstLeap(SearchStart start) => mechanics.Arrays
        .Zip(start.ThermalLengths, (array, length) => length * Math.Sqrt(mechanics.Beta * array.Friction.Min()) / 4)
        .Min();

    /// <summary>The first lane takes the point whose energy is known to be finite.</summary>
    private void PlaceLanes(SearchStart start)
    {
        var random = new ScalarStream(key: 1);
        for (int lane = 0; lane < memory.Lanes; lane++)
        {
            memory.Place(move.Position, lane, lane == 0 ? start.Positions : SearchStart.Draw(mechanics, ref random));
        }

        chains.FindEnergies();
    }

    private void RunStage(Func<float, float> coldness)
    {
        for (int done = 1; done <= MovesPerStage; done++)
        {
            for (int lane = 0; lane < memory.Lanes; lane++)
            {
                memory[move.Coldness][lane] = lane % ColdLaneSpacing == 0 ? 1 : coldness((float)done / MovesPerStage);
            }

            chains.Move(1);
            AdaptLeaps();
        }
    }

    private void AdaptLeaps()
    {
        var lengths = memory[move.LeapLength];
        var accepted = memory[move.Accepted];
        for (int lane = 0; lane < lengths.Length; lane++)
        {
            lengths[lane] = Math.Min(LongestLeap, lengths[lane] * (accepted[lane] > 0 ? Growth : Shrinking));
        }
    }

    private void RequireBottom()
    {
        if (memory.Values(move.Energy).Min() < -Bottomless * mechanics.Size)
        {
            throw SearchStart.Unbounded();
        }
    }

    /// <summary>A lane that is stuck far above the others, or has escaped, would carry no weight.</summary>
    private void ReplaceStrays()
    {
        double[] energies = memory.Values(move.Energy);
        if (!double.IsFinite(energies.Min()))
        {
            throw energies.Min() < 0
                ? SearchStart.Unbounded()
                : InputException.At(Mechanics.EnergyKey, $"is too large at the start; give a start nearer the minimum");
        }

        // In equilibrium βU spreads by about √(d/2), and the lowest of the lanes lies some three of those down.
        double highest = energies.Min() + EnergyProfile.Unvisited + 8 * Math.Sqrt(mechanics.Size / 2.0);
        int[] sound = [.. Enumerable.Range(0, energies.Length).Where(lane => energies[lane] <= highest)];
        foreach (int stray in Enumerable.Range(0, energies.Length).Except(sound))
        {
            int source = sound[stray % sound.Length];
            chains.CopyLane(memory, source, memory, stray);
            memory[move.LeapLength][stray] = memory[move.LeapLength][source];
        }
    }
}
