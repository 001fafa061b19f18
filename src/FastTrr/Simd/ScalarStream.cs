using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Random numbers one at a time, as hashes of a key and a counter.</summary>
internal struct ScalarStream(ulong key)
{
    private const int MantissaBits = 53;

    private ulong count;

    /// <summary>Uniform in [0, 1), with all the bits of a double.</summary>
    [MethodImpl(Inline)]
    public double NextUniform()
    {
        count++;
        return (double)(SplitMix.Hash(key, count) >> (64 - MantissaBits)) / (1L << MantissaBits);
    }

    /// <summary>A whole number from 0 to below a bound.</summary>
    public int NextBelow(int bound) => (int)(NextUniform() * bound);
}
