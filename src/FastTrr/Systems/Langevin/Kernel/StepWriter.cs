using FastTrr.Programs;
using FastTrr.Systems.Langevin.Model;
using static FastTrr.Programs.Functions;

namespace FastTrr.Systems.Langevin.Kernel;

/// <summary>
/// The Langevin kernel: one time step, in the study's own units, as docs/langevin.md gives it.
/// Running this code writes the vector program, which is then compiled for any width.
/// </summary>
internal sealed class StepWriter
{
    /// <summary>The push's divergence is probed over this share of a step's noise.</summary>
    private const double ProbeLength = 1.0 / 8;

    private readonly Mechanics mechanics;
    private readonly PathRows rows;
    private readonly double beta;
    private readonly double potentialOrigin;
    private readonly double dt;
    private readonly bool weighsPath;

    /// <summary>For each array, a push that is the same everywhere. It needs no code of its own.</summary>
    private readonly double[][]? uniformPush;

    private readonly ProgramWriter program;
    private readonly ForceCode code;

    /// <param name="system">The model.</param>
    /// <param name="rows">Its place in memory.</param>
    /// <param name="timeStep">Δt.</param>
    /// <param name="weighsPath">Whether this is the undriven setup's step, with its path weight.</param>
    public StepWriter(LangevinSystem system, PathRows rows, double timeStep, bool weighsPath)
    {
        this.rows = rows;
        this.weighsPath = weighsPath && rows.LogWeight.Length > 0;
        mechanics = system.Mechanics;
        beta = mechanics.Beta;
        potentialOrigin = system.Potential.Origin;
        dt = timeStep;
        uniformPush = mechanics.PushIsUniform
            ? [.. system.Forces.GroupBy(forces => forces.Array, forces => forces.Push).Select(push => push.ToArray())]
            : null;
        program = ProgramWriter.For(mechanics.Cost);
        code = new ForceCode(mechanics, program);
    }

    /// <param name="driveChanges">Whether h̄ may differ from that of the step before.</param>
    public VectorProgram WriteStep(bool driveChanges)
    {
        if (driveChanges)
        {
            AddDriveChange();
        }

        if (mechanics.HasInertia)
        {
            StepWithInertia();
        }
        else
        {
            StepOverdamped();
        }

        return program.Finish();
    }

    /// <summary>What a step leaves out if the drive does not change.</summary>
    public VectorProgram WriteDriveChange()
    {
        AddDriveChange();
        return program.Finish();
    }

    private void AddDriveChange()
    {
        Rows potential = program.Evaluate(mechanics.Potential, rows.Position);
        program.Once(pass =>
            pass.Add(rows.EarlierFlux, -beta * pass.Read(rows.DriveChange) * (pass.Read(potential) - potentialOrigin)));
    }

    /// <summary>Heun's scheme: a trial step, and then the step with the mean of the forces at its two ends.</summary>
    private void StepOverdamped()
    {
        Term MovePerForce(IPass pass, int array) => PerCoordinate(pass, array, (gamma, _) => dt / gamma);

        // One set of rows collects the forces of both ends, the noise's among them, which spares a large model memory.
        Rows[] forces = code.NewRows();
        Rows[] trial = code.NewRows();
        code.Clear(forces);
        AddDrivenForce(rows.Position, forces);
        code.ForEachCoordinate((pass, array) =>
        {
            Term forcePerNoise = PerCoordinate(pass, array, (gamma, _) => NoiseLength(gamma) * gamma / dt);
            Term atBothEnds = NoiseAndPush(pass, array, perForce: 1, forcePerNoise);
            Term atStart = atBothEnds + pass.Read(forces[array]);
            pass.Write(trial[array], pass.Read(rows.Position[array]) + MovePerForce(pass, array) * atStart);
            pass.Write(forces[array], atStart + atBothEnds);
        });
        if (weighsPath)
        {
            WeighOverdampedStep(trial);
        }

        Rows[] middle = code.NewRows();
        Rows[] move = code.NewRows();
        AddDrivenForce(trial, forces);
        code.ForEachCoordinate((pass, array) =>
        {
            Term x = pass.Read(rows.Position[array]);
            Term dx = MovePerForce(pass, array) * pass.Read(forces[array]) / 2;
            pass.Write(rows.Position[array], x + dx);
            pass.Write(middle[array], x + dx / 2);
            pass.Write(move[array], dx);
        });
        AddWork(middle, move);
    }

    /// <summary>
    /// The splitting ABOBA: half a drift, then half a kick, the friction and the noise, half a kick, and half a drift.
    /// Both kicks act at one position, so the drive only shifts the noise, and its weight is known exactly.
    /// </summary>
    private void StepWithInertia()
    {
        double Damping(double gamma, double mass) => Math.Exp(-gamma * dt / mass);
        double PerForce(double gamma, double mass) => (1 + Damping(gamma, mass)) * dt / (2 * mass);
        double PerNoise(double gamma, double mass) => Math.Sqrt((1 - Damping(2 * gamma, mass)) / (beta * mass));

        Rows[] middle = code.NewRows();
        code.ForEachCoordinate((pass, array) =>
            pass.Write(middle[array], pass.Read(rows.Position[array]) + pass.Read(rows.Velocity[array]) * dt / 2));
        if (weighsPath)
        {
            Rows[] push = code.Push(middle);
            AddLogWeight((pass, array) => pass.Read(push[array])
                * PerCoordinate(pass, array, (gamma, mass) => PerForce(gamma, mass) / PerNoise(gamma, mass)));
        }

        Rows[] force = code.NewRows();
        Rows[] move = code.NewRows();
        code.Clear(force);
        AddDrivenForce(middle, force);
        code.ForEachCoordinate((pass, array) =>
        {
            Term v = pass.Read(rows.Velocity[array]);
            Term perForce = PerCoordinate(pass, array, PerForce);
            Term dv = NoiseAndPush(pass, array, perForce, PerCoordinate(pass, array, PerNoise))
                + perForce * pass.Read(force[array])
                + PerCoordinate(pass, array, (gamma, mass) => Damping(gamma, mass) - 1) * v;
            Term dx = (v + dv / 2) * dt;
            pass.Write(rows.Position[array], pass.Read(rows.Position[array]) + dx);
            pass.Write(rows.Velocity[array], v + dv);
            pass.Write(move[array], dx);
        });
        AddWork(middle, move);
    }

    /// <summary>
    /// ε h̄. The setup that is weighed keeps it too, although it is zero there: other code would round the forces
    /// differently, and differences in ε would magnify that.
    /// </summary>
    private Term Drive(IPass pass) => pass.Read(rows.Epsilon) * pass.Read(rows.Drive);

    /// <summary>What the noise and a uniform push do in one step.</summary>
    /// <remarks>
    /// A small constant that is added to a float is rounded the same way in every step, and differences in ε magnify
    /// that. So the push is added to the unrounded product of the noise and a factor with many digits.
    /// </remarks>
    private Term NoiseAndPush(IPass pass, int array, Term perForce, Term perNoise)
    {
        const double ManyDigits = 1 + 6e-7;
        Term ofPush = uniformPush is null ? 0 : perForce * Drive(pass) * pass.Number(uniformPush[array]);
        return Term.SumInUnitOf(ofPush, ManyDigits * perNoise * pass.Read(rows.Noise[array]));
    }

    /// <summary>F + ε h̄ f, but without a uniform push.</summary>
    private void AddDrivenForce(Rows[] positions, Rows[] force)
    {
        code.AddForce(positions, force);
        if (uniformPush is null)
        {
            code.AddPush(positions, force, weight: Drive);
        }
    }

    /// <summary>What the non-conservative forces add to S′, by the midpoint rule.</summary>
    private void AddWork(Rows[] middle, Rows[] move)
    {
        Rows[] force = code.NonConservative(middle);
        code.ForEachCoordinate((pass, array) => pass.Add(
            rows.EarlierFlux, beta * pass.Read(rows.Drive) * (pass.Read(force[array]) * pass.Read(move[array]))));
    }

    /// <summary>
    /// The drive shifts the noise by the mean of the pushes at the step's start and at its trial end.
    /// </summary>
    private void WeighOverdampedStep(Rows[] trial)
    {
        Rows[] atStart = code.Push(rows.Position);
        Rows[] atTrial = code.Push(trial);
        AddLogWeight((pass, array) => (pass.Read(atStart[array]) + pass.Read(atTrial[array])) / 2
            * PerCoordinate(pass, array, (gamma, _) => Math.Sqrt(beta * dt / (2 * gamma))));
        if (rows.ProbeNoise is { } probeNoise)
        {
            AddJacobian(trial, atTrial, probeNoise);
        }
    }

    /// <summary>Girsanov's weight for noise that is shifted by εu: L gains ε u·ξ − ε² u²/2.</summary>
    private void AddLogWeight(Func<IPass, int, Term> shiftPerDrive) => code.ForEachCoordinate((pass, array) =>
    {
        Term u = pass.Read(rows.Drive) * shiftPerDrive(pass, array);
        pass.Add(rows.LogWeight[0], u * pass.Read(rows.Noise[array]));
        if (rows.LogWeight.Length > 1)
        {
            pass.Add(rows.LogWeight[1], -u * u / 2);
        }
    });

    /// <summary>
    /// The trial end depends on the noise, so the shift also squeezes it, by the factor 1 − ε h̄ Δt div(f/γ)/2.
    /// The change of f along a direction of random signs gives that divergence without bias (Hutchinson).
    /// </summary>
    private void AddJacobian(Rows[] trial, Rows[] atTrial, Rows[] probeNoise)
    {
        Term Direction(IPass pass, int array) => 2 * Step(pass.Read(probeNoise[array])) - 1;

        Rows[] probed = code.NewRows();
        code.ForEachCoordinate((pass, array) => pass.Write(
            probed[array], pass.Read(trial[array]) + ProbeLength * NoiseLength(pass, array) * Direction(pass, array)));

        Rows[] atProbed = code.Push(probed);
        Rows divergence = program.Scratch(1);
        program.Clear(divergence);
        code.ForEachCoordinate((pass, array) =>
        {
            Term change = pass.Read(atProbed[array]) - pass.Read(atTrial[array]);
            Term perChange = PerCoordinate(pass, array, (gamma, _) => 1 / (gamma * ProbeLength * NoiseLength(gamma)));
            pass.Add(divergence, perChange * change * Direction(pass, array));
        });
        program.Once(pass =>
        {
            Term squeeze = pass.Read(rows.Drive) * dt * pass.Read(divergence) / 2;
            for (int power = 1; power <= rows.LogWeight.Length; power++)
            {
                pass.Add(rows.LogWeight[power - 1], -Power(squeeze, power) / power);
            }
        });
    }

    /// <summary>√(2DΔt), with D = 1/βγ.</summary>
    private double NoiseLength(double gamma) => Math.Sqrt(2 * dt / (beta * gamma));

    private Term NoiseLength(IPass pass, int array) => PerCoordinate(pass, array, (gamma, _) => NoiseLength(gamma));

    /// <summary>A number that depends on each coordinate's friction and mass.</summary>
    private Term PerCoordinate(IPass pass, int array, Func<double, double, double> ofFrictionAndMass)
    {
        var coordinates = mechanics.Arrays[array];
        double[] masses = coordinates.Mass ?? new double[coordinates.Count];
        return pass.Number([.. coordinates.Friction.Zip(masses, ofFrictionAndMass)]);
    }
}
