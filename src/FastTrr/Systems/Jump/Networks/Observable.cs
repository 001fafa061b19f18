namespace FastTrr;

/// <summary>A quantity O whose response is wanted, with one value for each state.</summary>
/// <param name="name">The name under which its results appear.</param>
/// <param name="values">Its values, in the order of the network's states.</param>
public sealed class Observable(string name, IEnumerable<double> values)
{
    /// <summary>The name under which its results appear.</summary>
    public string Name { get; } = name;

    /// <summary>Its values, in the order of the network's states.</summary>
    public IReadOnlyList<double> Values { get; } = [.. values];
}
