namespace FastTrr;

/// <summary>A pair of spins, which adds −J sᵢ sⱼ to the energy.</summary>
/// <param name="From">One site, numbered from 1.</param>
/// <param name="To">The other.</param>
/// <param name="Coupling">J. If it is positive, the spins tend to align.</param>
public readonly record struct Bond(int From, int To, double Coupling = 1);
