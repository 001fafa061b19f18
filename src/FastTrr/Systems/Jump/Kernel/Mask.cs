namespace FastTrr.Systems.Jump.Kernel;

/// <summary>A mask is a condition on a vector: all bits are set in the lanes where it holds, none elsewhere.</summary>
internal static class Mask
{
    /// <summary>The integer with all bits set.</summary>
    public const int Everywhere = -1;

    /// <summary>A shift right by this copies the sign to every bit, which masks the negative lanes.</summary>
    public const int FromSignBit = 31;
}
