namespace FastTrr;

/// <summary>
/// A chain, a square or a cubic lattice, with bonds between nearest neighbours.
/// Its sites are numbered from 1, with the last index running fastest.
/// </summary>
/// <param name="sides">One to three side lengths.</param>
public sealed class Lattice(params int[] sides)
{
    /// <summary>The side lengths.</summary>
    public IReadOnlyList<int> Sides { get; } = [.. sides];

    /// <summary>Whether opposite faces are neighbours. A side of 1 or 2 gains no bond by it.</summary>
    public bool IsPeriodic { get; init; } = true;

    /// <summary>J of every bond.</summary>
    public double Coupling { get; init; } = 1;
}
