using System.Collections.ObjectModel;

namespace FastTrr;

/// <summary>
/// Coordinates that move in an energy under friction and thermal noise. Every text is a formula in the coordinates
/// and the parameters, as in a study file.
/// </summary>
public sealed class LangevinModel
{
    /// <summary>The coordinates, or arrays of them.</summary>
    public required IReadOnlyList<Coordinate> Coordinates { get; init; }

    /// <summary>U. The energy under the drive is U − εh(t)V.</summary>
    public required string Energy { get; init; }

    /// <summary>V.</summary>
    public string Potential { get; init; } = "0";

    /// <summary>Forces per unit of εh that no potential describes, by coordinate. For an array, in <c>i</c>.</summary>
    public IReadOnlyDictionary<string, string> Forces { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>What is observed, by name. With none, V is observed under the name <c>potential</c>.</summary>
    public IReadOnlyDictionary<string, string> Observables { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Numbers that the formulas may use.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The inverse temperature.</summary>
    public double Beta { get; init; } = 1;
}
