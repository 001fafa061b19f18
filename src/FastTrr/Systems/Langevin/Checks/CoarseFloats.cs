using FastTrr.Input;
using FastTrr.Systems.Langevin.Equilibrium;
using static System.FormattableString;

namespace FastTrr.Systems.Langevin.Checks;

/// <summary>Notices coordinates that range so far beyond their thermal motion that floats barely resolve it.</summary>
internal static class CoarseFloats
{
    /// <summary>A float has seven digits, and a step is a tenth of the thermal motion or less.</summary>
    private const double WidestRange = 2e4;

    public static IEnumerable<Finding> Check(LangevinSystem system)
    {
        double RangeOf(ForceSizes forces)
        {
            var positions = system.Equilibrium.Positions[Array.IndexOf(system.Mechanics.Arrays, forces.Array)];
            return positions.UnitFrom(positions.Origin) * Math.Sqrt(system.Mechanics.Beta * forces.Stiffness);
        }

        var widest = system.Forces.MaxBy(RangeOf)!;
        if (RangeOf(widest) > WidestRange)
        {
            yield return new Finding(
                Invariant($"{widest.Array.Name} ranges over {RangeOf(widest):g2} times its thermal motion, ")
                + "which 32-bit lanes resolve poorly.",
                Remedy: "Use coordinates that are displacements from the positions at rest.");
        }
    }
}
