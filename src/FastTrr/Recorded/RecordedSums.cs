using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastTrr.Input;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>
/// Sums over recorded trajectories, by setup, block and output time. For each time they hold S′^m times
/// every observable and times 1, and then exp(−εS′), V and V², which the checks use.
/// </summary>
internal sealed class RecordedSums(int observables, int powers)
{
    public const int MostBlocks = 256;
    private const int MostSetups = 64;

    /// <summary>The numbers that may be held: 2 GB.</summary>
    private const long LargestSize = 16L * Limits.AccumulatedValues;

    /// <summary>Values of ε within this share are the same, but for the rounding of a 32-bit float.</summary>
    private const double EpsilonRounding = 1e-6;

    /// <summary>The powers of S′ are summed so many at once, and are padded to whole vectors.</summary>
    private const int PowersPerVector = 4;

    /// <summary>exp(−εS′), V and V².</summary>
    private const int CheckSums = 3;

    private readonly List<Setup> setups = [];
    private readonly int vectorsPerChannel = VectorsFor(powers);

    public IReadOnlyList<Setup> Setups => setups;

    /// <summary>The numbers per time.</summary>
    public int Stride { get; } = (observables + 1) * VectorsFor(powers) * PowersPerVector + CheckSums;

    /// <summary>Where exp(−εS′) lies within a time. V and V² follow it.</summary>
    public int Fluctuation => Stride - CheckSums;

    public int Potential => Fluctuation + 1;

    public int PotentialSquared => Fluctuation + 2;

    /// <summary>The numbers that are held.</summary>
    public long Size { get; private set; }

    /// <summary>Where a moment lies within a time. The channel after the observables is the constant 1.</summary>
    public int Moment(int channel, int power) => channel * vectorsPerChannel * PowersPerVector + power;

    /// <summary>Finds or adds a setup.</summary>
    public Setup SetupAt(double epsilon)
    {
        foreach (var setup in setups)
        {
            if (Math.Abs(setup.Epsilon - epsilon) <= EpsilonRounding * Math.Abs(epsilon))
            {
                return setup;
            }
        }

        if (setups.Count >= MostSetups)
        {
            throw InputException.Because($"there are more than the limit of {MostSetups} different values of ε");
        }

        // Adding zero turns −0 into 0, which would otherwise be printed with its sign.
        var added = new Setup(epsilon + 0.0, index: setups.Count);
        setups.Add(added);
        return added;
    }

    /// <summary>
    /// Adds a trajectory's values at one output time, of which there are at least <paramref name="times"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        Setup setup,
        int block,
        int timeIndex,
        int times,
        double entropy,
        double potential,
        ReadOnlySpan<double> values)
    {
        if (setup.Blocks[block].Length < (timeIndex + 1L) * Stride)
        {
            Grow(ref setup.Blocks[block], timeIndex, times);
        }

        Span<double> sums = setup.Blocks[block].AsSpan(timeIndex * Stride, Stride);
        var moments = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        double square = entropy * entropy;
        var fourPowers = Vector256.Create(1, entropy, square, square * entropy);
        int constantChannel = values.Length;
        for (int vector = 0; vector < vectorsPerChannel; vector++)
        {
            for (int channel = 0; channel < values.Length; channel++)
            {
                moments[channel * vectorsPerChannel + vector] += values[channel] * fourPowers;
            }

            moments[constantChannel * vectorsPerChannel + vector] += fourPowers;
            fourPowers *= square * square;
        }

        sums[Fluctuation] += setup.Epsilon == 0 ? 1 : Math.Exp(-setup.Epsilon * entropy);
        sums[Potential] += potential;
        sums[PotentialSquared] += potential * potential;
    }

    /// <summary>Adds blocks 2i and 2i + 1 to make block i.</summary>
    public void HalveBlocks()
    {
        const int Half = MostBlocks / 2;
        foreach (Setup setup in setups)
        {
            double[][] blocks = setup.Blocks;
            for (int i = 0; i < Half; i++)
            {
                blocks[i] = Join(blocks[2 * i], blocks[2 * i + 1]);
            }

            Array.Fill(blocks, [], startIndex: Half, count: Half);
        }
    }

    private static int VectorsFor(int powers) => (powers + PowersPerVector - 1) / PowersPerVector;

    /// <summary>Adds the shorter block to the longer one, and returns that.</summary>
    private double[] Join(double[] first, double[] second)
    {
        var (longer, shorter) = first.Length >= second.Length ? (first, second) : (second, first);
        Doubles.AddScaled(longer.AsSpan(0, shorter.Length), 1, shorter);
        Size -= shorter.Length;
        return longer;
    }

    /// <summary>Makes room for all known times, or for a quarter more than needed, so that it is rare.</summary>
    private void Grow(ref double[] block, int timeIndex, int knownTimes)
    {
        int withSpare = timeIndex + 1 + timeIndex / 4;
        long length = (long)Math.Max(knownTimes, withSpare) * Stride;
        Size += length - block.Length;
        if (Size > LargestSize)
        {
            throw InputException.Because(
                $"the sums exceed the limit of 2 GB; report fewer times with run.end and run.intervals");
        }

        Array.Resize(ref block, (int)length);
    }

    /// <summary>The sums of the trajectories that were recorded at one ε.</summary>
    internal sealed class Setup(double epsilon, int index)
    {
        public double Epsilon => epsilon;

        /// <summary>In the order of first appearance.</summary>
        public int Index => index;

        /// <summary>Empty where a block has no trajectory of this setup.</summary>
        public double[][] Blocks { get; } = [.. Enumerable.Repeat<double[]>([], MostBlocks)];
    }
}
