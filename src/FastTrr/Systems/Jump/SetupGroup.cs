using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump;

/// <summary>Setups that share their random numbers: all of a study's, or a single one.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Size">Their number.</param>
/// <param name="Tables">The study, with clocks that are fast enough for each of them.</param>
internal sealed record SetupGroup(int First, int Size, JumpTables Tables)
{
    public bool Holds(int setup) => setup >= First && setup < First + Size;
}
