namespace FastTrr;

/// <summary>
/// A coordinate of a <see cref="LangevinModel"/>, or an array of them. Each text is a number or a formula in the
/// parameters, and in an array perhaps in the index <c>i</c>.
/// </summary>
/// <param name="name">Its name in formulas.</param>
public sealed class Coordinate(string name)
{
    /// <summary>Its name in formulas.</summary>
    public string Name { get; } = name;

    /// <summary>Makes it the array name[1] … name[count].</summary>
    public int? Count { get; init; }

    /// <summary>γ.</summary>
    public string Friction { get; init; } = "1";

    /// <summary>m, or null if the motion is overdamped. Either every coordinate has a mass or none has.</summary>
    public string? Mass { get; init; }

    /// <summary>The circumference, if it lives on a circle.</summary>
    public double? Period { get; init; }

    /// <summary>The range in which the search for the equilibrium begins.</summary>
    public (string Low, string High) Start { get; init; } = ("0", "0");
}
