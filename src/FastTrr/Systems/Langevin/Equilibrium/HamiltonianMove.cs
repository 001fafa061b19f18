using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Systems.Langevin.Model;
using static FastTrr.Programs.Functions;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>
/// The programs of one move of Hamiltonian Monte Carlo: draw momenta, follow the frictionless motion, and accept
/// its end by Metropolis' rule. That leaves e^(−βU) exactly as it is. A coordinate's mass in this motion is its
/// friction, so a move of duration T carries it as far as diffusion does in the time T²/2.
/// </summary>
internal sealed class HamiltonianMove
{
    /// <summary>A move's leaps are shorter than the lane's own by a random factor, e^(−Jitter·|normal|).</summary>
    private const double Jitter = 0.4;

    private readonly Mechanics mechanics;
    private readonly IReadOnlyList<Typical> positions;
    private readonly Rows[] trial;
    private readonly Rows[] momentum;
    private readonly Rows leapOfMove;
    private readonly Rows threshold;
    private readonly Rows[] normals;
    private readonly Rows spareNormals;
    private readonly Rows suddenDrop = new RowLayout(Bank.Scalars).Add(1);

    /// <param name="mechanics">The model.</param>
    /// <param name="positions">The origin and the unit of each array.</param>
    /// <param name="watched">The same for U, V, the observables and the extent, if they are wanted.</param>
    /// <param name="leapUnit">About the length of a leap, which is the root of a time.</param>
    public HamiltonianMove(
        Mechanics mechanics, IReadOnlyList<Typical> positions, IReadOnlyList<Typical> watched, double leapUnit)
    {
        this.mechanics = mechanics;
        this.positions = positions;
        var state = new RowLayout(Bank.State);
        Position = state.AddPositions(mechanics, positions);
        Energy = state.Add(1);
        trial = state.AddPositions(mechanics, positions);
        momentum = state.AddNoise(mechanics);
        LeapLength = state.Add(1, leapUnit);
        leapOfMove = state.Add(1, leapUnit);
        Coldness = state.Add(1);
        threshold = state.Add(1);
        Accepted = state.Add(1);
        Watched = [.. watched.Select(typical => state.Add(1, typical.UnitFrom(typical.Origin), typical.Origin))];
        StateRows = state.Count;

        var noise = new RowLayout(Bank.Noise);
        normals = noise.AddNoise(mechanics);
        spareNormals = noise.Add(3);
        NoiseRows = noise.Count;

        Launch = Write(WriteLaunch);
        Leap = Write(WriteLeap);
        Judge = Write(WriteJudge);
        Watch = Write(WriteWatch);
    }

    public int StateRows { get; }

    public int NoiseRows { get; }

    public Rows[] Position { get; }

    /// <summary>βU without its constant part. It lies right after the positions, with which it is copied.</summary>
    public Rows Energy { get; }

    /// <summary>The rows of a configuration: the positions and the energy.</summary>
    public int ConfigurationRows => Energy.First + 1;

    /// <summary>The lane's β over the model's: 1, or less in a heated lane.</summary>
    public Rows Coldness { get; }

    public Rows LeapLength { get; }

    /// <summary>1 if the last move was accepted, and otherwise 0.</summary>
    public Rows Accepted { get; }

    public Rows[] Watched { get; }

    public VectorProgram Launch { get; }

    public VectorProgram Leap { get; }

    /// <summary>Its one scalar is a fall of βU that is accepted whatever Metropolis' rule says.</summary>
    public VectorProgram Judge { get; }

    /// <summary>Writes <see cref="Watched"/>, with fresh thermal velocities.</summary>
    public VectorProgram Watch { get; }

    /// <summary>The vector operations of a move.</summary>
    public double Operations(double leaps) => Launch.Operations + leaps * Leap.Operations + Judge.Operations;

    private VectorProgram Write(Action<ProgramWriter, ForceCode> write)
    {
        var program = ProgramWriter.For(mechanics.Cost);
        write(program, new ForceCode(mechanics, program));
        return program.Finish();
    }

    /// <summary>A move is accepted if its total energy ends below the one at its start plus −log(uniform).</summary>
    private void WriteLaunch(ProgramWriter program, ForceCode code)
    {
        program.Once(pass =>
        {
            // Half the sum of two squared normal numbers is exponential, as −log(uniform) is.
            Term first = pass.Read(spareNormals[0]);
            Term second = pass.Read(spareNormals[1]);
            pass.Write(threshold, pass.Read(Coldness) * pass.Read(Energy) + (first * first + second * second) / 2);

            // Leaps of many lengths cannot resonate with the motion, or all be too long for a stiff well.
            pass.Write(leapOfMove, pass.Read(LeapLength) * Exp(-Jitter * Abs(pass.Read(spareNormals[2]))));
        });
        code.ForEachCoordinate((pass, array) =>
        {
            Term p = pass.Read(normals[array]);
            pass.Write(trial[array], pass.Read(Position[array]));
            pass.Write(momentum[array], p);
            pass.Add(threshold, p * p / 2);
        });
    }

    /// <summary>Half a drift, a kick, and half a drift.</summary>
    private void WriteLeap(ProgramWriter program, ForceCode code)
    {
        Term Reach(IPass pass, int array) => pass.Read(leapOfMove)
            * pass.Number([.. mechanics.Arrays[array].Friction.Select(gamma => 1 / Math.Sqrt(mechanics.Beta * gamma))]);

        code.ForEachCoordinate((pass, array) =>
            pass.Write(trial[array], pass.Read(trial[array]) + Reach(pass, array) * pass.Read(momentum[array]) / 2));

        Rows[] force = code.NewRows();
        code.Clear(force);
        code.AddForce(trial, force);
        code.ForEachCoordinate((pass, array) =>
        {
            Term beta = mechanics.Beta * pass.Read(Coldness);
            Term p = pass.Read(momentum[array]) + Reach(pass, array) * beta * pass.Read(force[array]);
            pass.Write(trial[array], pass.Read(trial[array]) + Reach(pass, array) * p / 2);
            pass.Write(momentum[array], p);
        });
    }

    private void WriteJudge(ProgramWriter program, ForceCode code)
    {
        code.ForEachCoordinate((pass, array) =>
        {
            Term p = pass.Read(momentum[array]);
            pass.Add(threshold, -p * p / 2);
        });

        Rows trialEnergy = program.Evaluate(mechanics.Energy, trial);
        Rows accepted = program.Scratch(1);
        program.Once(pass =>
        {
            Term before = pass.Read(Energy);
            Term after = mechanics.Beta * (pass.Read(trialEnergy) with { Offset = 0 });
            Term byMetropolis = Step(pass.Read(threshold) - pass.Read(Coldness) * after);
            Term accept = byMetropolis + (1 - byMetropolis) * Step(before - after - pass.Read(suddenDrop));
            pass.Write(Energy, accept * after + (1 - accept) * before);
            pass.Write(accepted, accept);
            pass.Write(Accepted, accept);
        });
        code.ForEachCoordinate((pass, array) =>
        {
            Term x = pass.Read(Position[array]);
            Term next = x + pass.Read(accepted) * (pass.Read(trial[array]) - x);
            pass.Write(Position[array], mechanics.Arrays[array].Period is { } period ? Wrapped(next, period) : next);
        });
    }

    private void WriteWatch(ProgramWriter program, ForceCode code)
    {
        Rows[] velocity = mechanics.HasInertia ? code.NewRows() : [];
        if (mechanics.HasInertia)
        {
            code.ForEachCoordinate((pass, array) =>
                pass.Write(velocity[array], pass.ThermalVelocity(mechanics, array, pass.Read(normals[array]))));
        }

        foreach (var (formula, rows) in mechanics.Watched.Zip(Watched))
        {
            Rows value = program.Evaluate(formula, [.. Position, .. velocity]);
            program.Once(pass => pass.Write(rows, pass.Read(value)));
        }

        if (Watched.Length > mechanics.Watched.Length)
        {
            WriteExtent(program, code);
        }
    }

    /// <summary>
    /// The mean squared distance of the coordinates from their middle, in their spreads. Soft modes are the slowest to
    /// equilibrate. They hardly show in U or in a sum over bonds, but they make up most of this.
    /// </summary>
    private void WriteExtent(ProgramWriter program, ForceCode code)
    {
        Rows extent = Watched[^1];
        program.Clear(extent);
        code.ForEachCoordinate((pass, array) =>
        {
            Term distance = (pass.Read(Position[array]) - positions[array].Mean) / positions[array].Spread;
            pass.Add(extent, distance * distance / (Position[array].Count * Position.Length));
        });
    }
}
