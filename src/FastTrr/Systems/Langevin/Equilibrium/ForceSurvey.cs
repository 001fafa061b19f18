using FastTrr.Programs;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>The usual size of the forces on one coordinate.</summary>
/// <param name="Array">The coordinate's array.</param>
/// <param name="Element">Its place in it.</param>
/// <param name="Stiffness">β⟨F²⟩, which equals the mean curvature of the energy.</param>
/// <param name="Push">The push f at one of the points. If it is uniform, that is its value everywhere.</param>
/// <param name="PushSquared">⟨f²⟩.</param>
/// <param name="NonConservativeSquared">The same for the part of it that no potential describes.</param>
internal sealed record ForceSizes(
    CoordinateArray Array,
    int Element,
    double Stiffness,
    double Push,
    double PushSquared,
    double NonConservativeSquared)
{
    public double Friction => Array.Friction[Element];
}

/// <summary>Measures the forces at the points of an equilibrium.</summary>
internal static class ForceSurvey
{
    public static unsafe ForceSizes[] Of(Mechanics mechanics, ILangevinEquilibrium equilibrium)
    {
        var layout = new RowLayout(Bank.State);
        Rows[] positions = layout.AddPositions(mechanics, equilibrium.Positions);
        var program = ProgramWriter.For(mechanics.Cost);
        var code = new ForceCode(mechanics, program);
        Rows[] Keep(Rows[] forces)
        {
            // A unit of zero is replaced by the size of what is written.
            Rows[] kept = [.. mechanics.Arrays.Select(array => layout.Add(array.Count, unit: 0))];
            code.ForEachCoordinate((pass, array) => pass.Write(kept[array], pass.Read(forces[array])));
            return kept;
        }

        Rows[] undriven = code.NewRows();
        code.Clear(undriven);
        code.AddForce(positions, undriven);
        Rows[] force = Keep(undriven);
        Rows[] push = Keep(code.Push(positions));
        Rows[] nonConservative = Keep(code.NonConservative(positions));

        int lanes = equilibrium.Points.Count;
        var memory = new LaneMemory(layout.Count, lanes);
        for (int lane = 0; lane < lanes; lane++)
        {
            memory.Place(positions, lane, equilibrium.Points[lane]);
        }

        program.Finish().Bind(VectorWidth.Widest, lanes).Run(memory, lanes);
        double MeanSquare(Rows rows, int element) => memory.Values(rows, element).Average(value => value * value);

        return
        [..
            from array in Enumerable.Range(0, mechanics.Arrays.Length)
            from element in Enumerable.Range(0, mechanics.Arrays[array].Count)
            select new ForceSizes(
                mechanics.Arrays[array],
                element,
                Stiffness: mechanics.Beta * MeanSquare(force[array], element),
                Push: memory.Values(push[array], element)[0],
                PushSquared: MeanSquare(push[array], element),
                NonConservativeSquared: MeanSquare(nonConservative[array], element))
        ];
    }
}
