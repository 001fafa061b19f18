using FastTrr.Programs;

namespace FastTrr.Systems.Langevin.Model;

/// <summary>Writes the code for a model's forces. Positions and forces have one set of rows for each array.</summary>
internal sealed class ForceCode(Mechanics mechanics, ProgramWriter program)
{
    public Rows[] NewRows() => [.. mechanics.Arrays.Select(array => program.Scratch(array.Count))];

    /// <summary>Adds one loop for each array, whose body is told which.</summary>
    public void ForEachCoordinate(Action<IPass, int> body)
    {
        foreach (var (index, array) in mechanics.Arrays.Index())
        {
            program.ForEach(array.Count, pass => body(pass, index));
        }
    }

    public void Clear(Rows[] force)
    {
        foreach (var rows in force)
        {
            program.Clear(rows);
        }
    }

    /// <summary>F = −∇U.</summary>
    public void AddForce(Rows[] positions, Rows[] force) =>
        program.AddGradient(mechanics.Energy, positions, force, weight: _ => -1);

    /// <summary>The push f = ∇V + force.</summary>
    public Rows[] Push(Rows[] positions)
    {
        Rows[] push = NewRows();
        Clear(push);
        AddPush(positions, push, weight: _ => 1);
        return push;
    }

    public void AddPush(Rows[] positions, Rows[] force, Func<IPass, Term> weight)
    {
        program.AddGradient(mechanics.Potential, positions, force, weight);
        foreach (var (target, given) in force.Zip(NonConservative(positions)))
        {
            program.ForEach(target.Count, pass => pass.Add(target, weight(pass) * pass.Read(given)));
        }
    }

    /// <summary>The part of the push that no potential describes. It reads as zero where there is none.</summary>
    public Rows[] NonConservative(Rows[] positions) =>
        [.. mechanics.Forces.Select(force => force is null ? program.Scratch(1) : program.Evaluate(force, positions))];
}
