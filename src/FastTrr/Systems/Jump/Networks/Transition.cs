namespace FastTrr;

/// <summary>A pair of opposite jumps between two states.</summary>
/// <param name="From">The state that the forward jump leaves.</param>
/// <param name="To">The state that it enters.</param>
/// <param name="Rate">The forward rate in equilibrium.</param>
/// <param name="Reverse">The backward rate in equilibrium.</param>
/// <param name="Split">The share of the drive that the forward rate takes; the backward rate takes the rest.</param>
/// <param name="Work">The work that a non-conservative force does in the forward jump, per unit of εh.</param>
public readonly record struct Transition(
    string From,
    string To,
    double Rate,
    double Reverse,
    double Split = 0.5,
    double Work = 0);
