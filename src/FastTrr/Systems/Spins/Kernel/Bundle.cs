using FastTrr.Simd;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// A bundle is sixteen lanes that visit the same sites at the same times, so that every load is contiguous.
/// In it, a site has a word for each lane. A word holds the spin of up to eight setups, four bits apart and
/// with 1 for up, so that one addition counts a neighbour in all of them.
/// </summary>
internal static class Bundle
{
    public const int Lanes = Wide.MostLanes;

    public const int SetupsPerWord = 8;

    public const int BitsPerSetup = 4;

    /// <summary>The four bits of a word's first setup, which is also the most that they can count.</summary>
    public const int SetupMask = 15;

    /// <summary>A word in which every setup's spin is up.</summary>
    public const int AllUp = 0x1111_1111;

    /// <summary>Where a site's words start in its bundle.</summary>
    public static int OffsetOf(int site) => site * Lanes;
}

/// <summary>One bundle in the setups that share a word.</summary>
internal readonly unsafe struct Pack(uint* words, int setups, float* epsilons, SumPointer sums)
{
    public uint* Words => words;

    public int Setups => setups;

    /// <summary>Each setup's ε, per unit of the stored S′.</summary>
    public float* Epsilons => epsilons;

    public SumPointer Sums => sums;
}
