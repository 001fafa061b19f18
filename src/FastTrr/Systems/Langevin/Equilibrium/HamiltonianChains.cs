using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>One temperature of a ladder.</summary>
/// <param name="Coldness">Its β over the model's.</param>
/// <param name="LeapLength">The length of its leaps, in the unit of that row.</param>
internal sealed record Rung(float Coldness, float LeapLength);

/// <summary>
/// A chain of Hamiltonian moves in every lane. With more than one rung, each lane also has hotter copies, which
/// cross barriers and trade configurations with their colder neighbours (parallel tempering).
/// </summary>
internal sealed unsafe class HamiltonianChains : IChains
{
    private readonly HamiltonianMove move;
    private readonly Routine launch;
    private readonly Routine leap;
    private readonly Routine judge;
    private readonly Routine watch;
    private readonly NormalNoise noise;
    private ScalarStream random;
    private int lanes;
    private CancellationToken cancellation;

    public HamiltonianChains(HamiltonianMove move, IReadOnlyList<Rung> ladder, int vectorWidth, int mostLanes)
    {
        this.move = move;
        launch = move.Launch.Bind(vectorWidth, mostLanes);
        leap = move.Leap.Bind(vectorWidth, mostLanes);
        judge = move.Judge.Bind(vectorWidth, mostLanes);
        watch = move.Watch.Bind(vectorWidth, mostLanes);
        noise = new NormalNoise(move.NoiseRows, mostLanes, vectorWidth);
        Rungs = [.. ladder.Select(_ => new LaneMemory(move.StateRows, mostLanes))];
        foreach (var (rung, memory) in ladder.Zip(Rungs))
        {
            memory[move.Coldness].Fill(rung.Coldness);
            memory[move.LeapLength].Fill(rung.LeapLength);
        }
    }

    /// <summary>The first is at the model's temperature.</summary>
    public LaneMemory[] Rungs { get; }

    /// <summary>A move makes from 1 to this many leaps.</summary>
    public int MostLeaps { get; set; } = 1;

    /// <summary>A fall of βU that is always accepted. Only the infinite one keeps the equilibrium exact.</summary>
    public float SuddenDrop { get; set; } = float.PositiveInfinity;

    public void Begin(RandomStreams streams, RandomStreams.Purpose purpose, int activeLanes, CancellationToken token)
    {
        noise.Begin(streams, purpose);
        random = streams.Scalar(purpose);
        lanes = activeLanes;
        cancellation = token;
    }

    /// <summary>Gives each lane the configurations of a random lane of other chains, on every rung.</summary>
    public void StartFromRandomLanes(HamiltonianChains pool)
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            int source = random.NextBelow(pool.lanes);
            for (int rung = 0; rung < Rungs.Length; rung++)
            {
                CopyLane(pool.Rungs[rung], source, Rungs[rung], lane);
            }
        }
    }

    public void CopyLane(LaneMemory from, int source, LaneMemory to, int target)
    {
        for (int row = 0; row < move.ConfigurationRows; row++)
        {
            to.Row(row)[target] = from.Row(row)[source];
        }
    }

    /// <summary>Works out the energy of positions that were just placed, by a move of no length.</summary>
    public void FindEnergies()
    {
        foreach (var rung in Rungs)
        {
            rung[move.Energy].Fill(float.PositiveInfinity);
            MoveRung(rung, leaps: 0);
        }
    }

    public void Move(long moves)
    {
        for (long done = 0; done < moves; done++)
        {
            MoveBy(leaps: 1 + random.NextBelow(MostLeaps));
        }
    }

    public void MoveBy(int leaps)
    {
        foreach (var rung in Rungs)
        {
            MoveRung(rung, leaps);
        }

        // From the top down, so that a configuration can descend the whole ladder at once.
        for (int colder = Rungs.Length - 2; colder >= 0; colder--)
        {
            Exchange(Rungs[colder], Rungs[colder + 1]);
        }
    }

    /// <summary>Fills the watched rows of the first rung, and returns it.</summary>
    public LaneMemory Look()
    {
        watch.Run(Rungs[0], lanes, noise.Next(lanes));
        return Rungs[0];
    }

    public double[][] Watch()
    {
        var seen = Look();
        return [.. move.Watched.Select(rows => seen.Values(rows)[..lanes])];
    }

    private void MoveRung(LaneMemory rung, int leaps)
    {
        launch.Run(rung, lanes, noise.Next(lanes));
        for (int done = 0; done < leaps; done++)
        {
            cancellation.ThrowIfCancellationRequested();
            leap.Run(rung, lanes);
        }

        float suddenDrop = SuddenDrop;
        judge.Run(rung, lanes, scalars: &suddenDrop);
    }

    private void Exchange(LaneMemory colder, LaneMemory hotter)
    {
        double gap = colder[move.Coldness][0] - hotter[move.Coldness][0];
        for (int lane = 0; lane < lanes; lane++)
        {
            double gain = gap * (colder[move.Energy][lane] - hotter[move.Energy][lane]);
            if (random.NextUniform() >= Math.Exp(gain))
            {
                continue;
            }

            for (int row = 0; row < move.ConfigurationRows; row++)
            {
                (colder.Row(row)[lane], hotter.Row(row)[lane]) = (hotter.Row(row)[lane], colder.Row(row)[lane]);
            }
        }
    }
}
