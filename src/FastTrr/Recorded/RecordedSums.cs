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

    private readonly List<Setup> setups = [];

    /// <summary>The powers are padded to whole vectors of four.</summary>
    private readonly int foursPerChannel = (powers + 3) / 4;

    public IReadOnlyList<Setup> Setups => setups;

    /// <summary>The numbers per time.</summary>
    public int Stride { get; } = (observables + 1) * ((powers + 3) & ~3) + 3;

    public int Fluctuation => Stride - 3;

    public int Potential => Stride - 2;

    public int PotentialSquared => Stride - 1;

    /// <summary>The numbers that are held.</summary>
    public long Size { get; private set; }

    /// <summary>Where a moment lies within a time. The channel after the observables is the constant 1.</summary>
    public int Moment(int channel, int power) => 4 * channel * foursPerChannel + power;

    /// <summary>Finds or adds a setup. Values of ε that differ by the rounding of a 32-bit float are the same.</summary>
    public Setup SetupAt(double epsilon)
    {
        foreach (var setup in setups)
        {
            if (Math.Abs(setup.Epsilon - epsilon) <= 1e-6 * Math.Abs(epsilon))
            {
                return setup;
            }
        }

        setups.Add(setups.Count < MostSetups
            ? new Setup(epsilon + 0.0, setups.Count)
            : throw InputException.Because($"there are more than the limit of {MostSetups} different values of ε"));
        return setups[^1];
    }

    /// <summary>Adds a trajectory's values at one output time, of which there are at least <paramref name="times"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Setup setup, int block, int time, int times, double entropy, double potential, ReadOnlySpan<double> values)
    {
        if (setup.Blocks[block].Length < (time + 1L) * Stride)
        {
            Grow(ref setup.Blocks[block], (long)Math.Max(times, time + 1 + time / 4) * Stride);
        }

        var sums = setup.Blocks[block].AsSpan(time * Stride, Stride);
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        double square = entropy * entropy;
        var raised = Vector256.Create(1, entropy, square, square * entropy);
        for (int four = 0; four < foursPerChannel; four++, raised *= square * square)
        {
            for (int channel = 0; channel < values.Length; channel++)
            {
                fours[channel * foursPerChannel + four] += values[channel] * raised;
            }

            fours[values.Length * foursPerChannel + four] += raised;
        }

        sums[^3] += setup.Epsilon == 0 ? 1 : Math.Exp(-setup.Epsilon * entropy);
        sums[^2] += potential;
        sums[^1] += potential * potential;
    }

    /// <summary>Adds blocks 2i and 2i + 1 to make block i.</summary>
    public void HalveBlocks()
    {
        foreach (double[][] blocks in setups.Select(setup => setup.Blocks))
        {
            for (int i = 0; i < MostBlocks / 2; i++)
            {
                var (longer, shorter) = blocks[2 * i].Length >= blocks[2 * i + 1].Length ? (blocks[2 * i], blocks[2 * i + 1]) : (blocks[2 * i + 1], blocks[2 * i]);
                Doubles.AddScaled(longer.AsSpan(0, shorter.Length), 1, shorter);
                (blocks[i], Size) = (longer, Size - shorter.Length);
            }

            Array.Fill(blocks, [], MostBlocks / 2, MostBlocks / 2);
        }
    }

    private void Grow(ref double[] block, long length)
    {
        Size += length - block.Length;
        Array.Resize(ref block, Size <= 16L * Limits.AccumulatedValues
            ? (int)length
            : throw InputException.Because($"the sums exceed the limit of 2 GB; report fewer times with run.end and run.intervals"));
    }

    internal sealed class Setup(double epsilon, int index)
    {
        public double Epsilon => epsilon;

        /// <summary>In the order of first appearance.</summary>
        public int Index => index;

        /// <summary>Empty where a block has no trajectory of this setup.</summary>
        public double[][] Blocks { get; } = [.. Enumerable.Repeat<double[]>([], MostBlocks)];
    }
}
