using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastTrr.Recorded;

/// <summary>Where each quantity lies among the sums of one block.</summary>
/// <remarks>
/// Each output time has the same quantities, numbered from 0. A channel is an observable or, after those, the constant
/// 1, and Y is exp(−εS′). The sums over neighbouring rows belong to no time. They lie before the first, and so are
/// read as quantities of that time with negative numbers.
/// </remarks>
internal sealed class SumLayout
{
    /// <summary>Rows are compared with those up to this many steps later.</summary>
    public const int LongestLag = 3;

    /// <summary>The count of the pairs, of those with equal V, and ΔV².</summary>
    private const int LagSumsOfPotential = 3;

    private readonly int perChannel;
    private readonly int firstReweighted;
    private readonly int firstSquare;
    private readonly int perLag;

    public SumLayout(int observables, int powers)
    {
        ConstantChannel = observables;
        VectorsPerChannel = (powers + Vector256<double>.Count - 1) / Vector256<double>.Count;
        perChannel = VectorsPerChannel * Vector256<double>.Count;
        firstReweighted = (observables + 1) * perChannel;
        firstSquare = firstReweighted + observables + 1;
        Potential = firstSquare + observables;
        Stride = Dissipation + 1;
        perLag = LagSumsOfPotential + observables;
        Header = LongestLag * perLag;
    }

    public int ConstantChannel { get; }

    /// <summary>The powers of S′ are summed a vector at a time, and are padded to whole vectors.</summary>
    public int VectorsPerChannel { get; }

    /// <summary>The numbers before the first time.</summary>
    public int Header { get; }

    /// <summary>The numbers per time.</summary>
    public int Stride { get; }

    /// <summary>V.</summary>
    public int Potential { get; }

    /// <summary>V².</summary>
    public int PotentialSquared => Potential + 1;

    /// <summary>Y − 1, with Y cut off at <see cref="RecordedSums.WeightCap"/>.</summary>
    public int CappedWeight => Potential + 2;

    /// <summary>
    /// Y + 1/Y − 2. By time reversal its mean is about the variance of Y, which rare paths carry, but it is measured
    /// on the typical ones.
    /// </summary>
    public int Dissipation => Potential + 3;

    /// <summary>The length of a block with so many times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Length(int times) => Header + (long)times * Stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Index(int timeIndex, int quantity) => Header + timeIndex * Stride + quantity;

    /// <summary>S′^power times a channel.</summary>
    public int Moment(int channel, int power) => channel * perChannel + power;

    /// <summary>Y − 1 times a channel.</summary>
    public int Reweighted(int channel) => firstReweighted + channel;

    /// <summary>O².</summary>
    public int Square(int observable) => firstSquare + observable;

    /// <summary>The number of pairs of rows that are so many steps apart.</summary>
    public int Pairs(int lag) => -lag * perLag;

    /// <summary>The number of those with the very same V.</summary>
    public int StillPairs(int lag) => Pairs(lag) + 1;

    /// <summary>ΔV² over those pairs.</summary>
    public int SquaredChange(int lag) => Pairs(lag) + 2;

    /// <summary>ΔV·ΔO over those pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SharedChange(int lag, int observable) => Pairs(lag) + LagSumsOfPotential + observable;
}
