using FastTrr.Programs;
using FastTrr.Sampling;

namespace FastTrr.Systems.Langevin.Model;

/// <summary>
/// Lays out configurations in lanes. Every bank of a model starts with its positions, in the same units.
/// </summary>
internal static class PositionRows
{
    public static Rows[] AddPositions(this RowLayout layout, Mechanics mechanics, IReadOnlyList<Typical> typical) =>
    [..
        mechanics.Arrays.Zip(typical, (array, each) => layout.Add(array.Count, each.UnitFrom(each.Origin), each.Origin))
    ];

    /// <summary>One row of standard normal numbers for each coordinate.</summary>
    public static Rows[] AddNoise(this RowLayout layout, Mechanics mechanics) =>
        [.. mechanics.Arrays.Select(array => layout.Add(array.Count))];

    /// <summary>The configuration in a lane, by array and element.</summary>
    public static double[][] PointIn(this LaneMemory memory, Rows[] positions, int lane)
    {
        double[] Elements(Rows array) =>
            [.. Enumerable.Range(0, array.Count).Select(element => array.ValueOf(memory[array, element][lane]))];

        return Array.ConvertAll(positions, Elements);
    }

    public static void Place(this LaneMemory memory, Rows[] positions, int lane, double[][] point)
    {
        foreach (var (array, elements) in positions.Zip(point))
        {
            for (int element = 0; element < elements.Length; element++)
            {
                memory[array, element][lane] = array.Stored(elements[element]);
            }
        }
    }

    /// <summary>A velocity from Maxwell's distribution, given a standard normal number.</summary>
    public static Term ThermalVelocity(this IPass pass, Mechanics mechanics, int array, Term normal) =>
        pass.Number([.. mechanics.Arrays[array].Mass!.Select(mass => 1 / Math.Sqrt(mechanics.Beta * mass))]) * normal;
}
