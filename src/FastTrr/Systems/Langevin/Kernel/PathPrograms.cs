using FastTrr.Programs;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Kernel;

/// <summary>The programs that do not depend on the time step: one starts a path, and one observes it.</summary>
internal sealed class PathPrograms
{
    private readonly LangevinSystem system;
    private readonly Mechanics mechanics;
    private readonly PathRows rows;

    public PathPrograms(LangevinSystem system, PathRows rows)
    {
        this.system = system;
        this.rows = rows;
        mechanics = system.Mechanics;
        Start = WriteStart();
        Observe = WriteObserve(weighsPath: false);
        ObserveWeighed = rows.Observed.PathWeights.Length > 0 ? WriteObserve(weighsPath: true) : Observe;
    }

    /// <summary>Clears S′ and L, and draws thermal velocities.</summary>
    public VectorProgram Start { get; }

    /// <summary>Fills the observed rows. Its scalars are those of the step just taken.</summary>
    public VectorProgram Observe { get; }

    /// <summary>The same for the undriven setup, with the path weights if there are any.</summary>
    public VectorProgram ObserveWeighed { get; }

    private VectorProgram WriteStart()
    {
        var program = ProgramWriter.For(mechanics.Cost);
        foreach (var sum in rows.LogWeight.Append(rows.EarlierFlux))
        {
            program.Clear(sum);
        }

        foreach (var (array, velocity) in rows.Velocity.Index())
        {
            program.ForEach(velocity.Count, pass =>
                pass.Write(velocity, pass.ThermalVelocity(mechanics, array, pass.Read(rows.Noise[array]))));
        }

        return program.Finish();
    }

    private VectorProgram WriteObserve(bool weighsPath)
    {
        var program = ProgramWriter.For(mechanics.Cost + mechanics.Observables.Sum(formula => formula.Cost));
        WrapAngles(program);
        Rows potential = program.Evaluate(mechanics.Potential, rows.Position);
        Rows[] variables = [.. rows.Position, .. rows.Velocity];
        Rows[] observables = [.. mechanics.Observables.Select(formula => program.Evaluate(formula, variables))];
        program.Once(pass =>
        {
            Term present = pass.Read(potential) - system.Potential.Origin;
            Term entropy = pass.Read(rows.EarlierFlux) + mechanics.Beta * pass.Read(rows.Drive) * present;
            Term[] values = [.. observables.Select(observable => pass.Read(observable))];
            pass.Write(rows.Potential, pass.Read(potential));
            rows.Observed.Write(pass, entropy, values);
            if (weighsPath)
            {
                Term[] logWeight = [.. rows.LogWeight.Select(term => pass.Read(term))];
                rows.Observed.WritePathWeights(pass, entropy, values, logWeight);
            }
        });
        return program.Finish();
    }

    /// <summary>An angle that kept winding would lose its digits.</summary>
    private void WrapAngles(ProgramWriter program)
    {
        foreach (var (array, position) in mechanics.Arrays.Zip(rows.Position))
        {
            if (array.Period is { } period)
            {
                program.ForEach(array.Count, pass =>
                    pass.Write(position, Functions.Wrapped(pass.Read(position), period)));
            }
        }
    }
}
