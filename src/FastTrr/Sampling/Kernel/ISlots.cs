using FastTrr.Sampling.Tables;
using FastTrr.Simd;

namespace FastTrr.Sampling.Kernel;

/// <summary>
/// How a vector of lanes reads the slots' fields. The two ways give the same values, and only the
/// number of slots decides between them. An address is a slot's index times <see cref="Stride"/>.
/// </summary>
internal unsafe interface ISlots<V, TSelf>
    where V : unmanaged, ISimd<V>
    where TSelf : struct, ISlots<V, TSelf>
{
    int Stride { get; }

    static abstract TSelf Of(JumpTables tables);

    V Address(V slot);

    /// <summary>Writes the address of whichever slot of its column each lane's pick falls in.</summary>
    /// <param name="column">The column's first slot.</param>
    /// <param name="picks">The lanes' picks.</param>
    /// <param name="addresses">Where to write.</param>
    void Choose(V column, int* picks, uint* addresses);

    /// <summary>The fields that describe the edge.</summary>
    void ReadEdge(uint* addresses, out V logShare, out V tilt, out V entropy);

    /// <summary>The fields that describe the state entered, as far as the first channel.</summary>
    void ReadTarget(uint* addresses, out V state, out V rate, out V observed);

    /// <summary>The value of any channel in the state entered.</summary>
    V ReadObserved(uint* addresses, int channel);
}
