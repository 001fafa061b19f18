using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastTrr.Recorded;

/// <summary>Sums over recorded trajectories, by setup, block and output time.</summary>
/// <param name="layout">Where each quantity lies in a block.</param>
/// <param name="shelf">Where blocks go that do not fit in memory.</param>
internal sealed class RecordedSums(SumLayout layout, Shelf shelf)
{
    public const int MostBlocks = 256;

    /// <summary>Where exp(−εS′) is cut off: well above 1, but within reach of a few dozen trajectories.</summary>
    public const double WeightCap = 20;

    private const int MostSetups = 64;

    /// <summary>Values of ε within this share are the same, but for the rounding of a 32-bit float.</summary>
    private const double EpsilonRounding = 1e-6;

    /// <summary>Keeps the sums of exp(±εS′) and their squares finite. Nothing can be told from larger ones.</summary>
    private const double LargestExponent = 100;

    private readonly List<Setup> setups = [];
    private readonly BlockKeeper keeper = new(layout, shelf);

    public IReadOnlyList<Setup> Setups => setups;

    public SumLayout Layout { get; } = layout;

    /// <summary>The numbers in all blocks.</summary>
    public long Size => keeper.Size;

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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(
        Setup setup,
        int block,
        int timeIndex,
        int times,
        double entropy,
        double potential,
        ReadOnlySpan<double> values)
    {
        SumBlock target = setup.Blocks[block];
        if (timeIndex == 0)
        {
            keeper.Begin(target, times);
        }

        if (target.Held.Length < Layout.Length(timeIndex + 1))
        {
            keeper.MakeRoom(target, timeIndex, times);
        }

        Span<double> sums = target.Held.AsSpan(Layout.Index(timeIndex, quantity: 0), Layout.Stride);
        AddMoments(sums, entropy, values);
        if (setup.Epsilon != 0)
        {
            AddReweighted(sums, exponent: -setup.Epsilon * entropy, values);
        }

        sums[Layout.Potential] += potential;
        sums[Layout.PotentialSquared] += potential * potential;
        for (int observable = 0; observable < values.Length; observable++)
        {
            sums[Layout.Square(observable)] += values[observable] * values[observable];
        }
    }

    /// <summary>Adds the changes from an earlier row of a trajectory, whose start has been added.</summary>
    /// <param name="setup">Its setup.</param>
    /// <param name="block">Its block.</param>
    /// <param name="lag">The steps since that row.</param>
    /// <param name="earlier">V and then the observables in that row.</param>
    /// <param name="potential">V now.</param>
    /// <param name="values">The observables now.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPair(
        Setup setup, int block, int lag, ReadOnlySpan<double> earlier, double potential, ReadOnlySpan<double> values)
    {
        double[] sums = keeper.Hold(setup.Blocks[block]);
        int origin = Layout.Index(timeIndex: 0, quantity: 0);
        double change = potential - earlier[0];
        sums[origin + Layout.Pairs(lag)]++;
        sums[origin + Layout.StillPairs(lag)] += change == 0 ? 1 : 0;
        sums[origin + Layout.SquaredChange(lag)] += change * change;
        for (int observable = 0; observable < values.Length; observable++)
        {
            sums[origin + Layout.SharedChange(lag, observable)] +=
                change * (values[observable] - earlier[1 + observable]);
        }
    }

    /// <summary>Adds blocks 2i and 2i + 1 to make block i.</summary>
    public void HalveBlocks()
    {
        const int Half = MostBlocks / 2;
        foreach (Setup setup in setups)
        {
            SumBlock[] before = [.. setup.Blocks];
            for (int i = 0; i < Half; i++)
            {
                SumBlock first = before[2 * i];
                SumBlock second = before[2 * i + 1];
                var (longer, shorter) = first.Length >= second.Length ? (first, second) : (second, first);
                keeper.Pour(shorter, into: longer);
                setup.Blocks[i] = longer;
                setup.Blocks[Half + i] = shorter;
            }
        }
    }

    /// <summary>To be called once all rows are in.</summary>
    public void Finish() => keeper.Finish(setups.SelectMany(setup => setup.Blocks));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddMoments(Span<double> sums, double entropy, ReadOnlySpan<double> values)
    {
        var moments = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        double square = entropy * entropy;
        var fourPowers = Vector256.Create(1, entropy, square, square * entropy);
        int vectorsPerChannel = Layout.VectorsPerChannel;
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
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddReweighted(Span<double> sums, double exponent, ReadOnlySpan<double> values)
    {
        double weight = Math.Exp(Math.Clamp(exponent, -LargestExponent, LargestExponent));
        double excess = weight - 1;
        for (int observable = 0; observable < values.Length; observable++)
        {
            sums[Layout.Reweighted(observable)] += excess * values[observable];
        }

        sums[Layout.Reweighted(Layout.ConstantChannel)] += excess;
        sums[Layout.CappedWeight] += Math.Min(excess, WeightCap - 1);
        sums[Layout.Dissipation] += excess * excess / weight;
    }

    /// <summary>The sums of the trajectories that were recorded at one ε.</summary>
    internal sealed class Setup(double epsilon, int index)
    {
        public double Epsilon => epsilon;

        /// <summary>In the order of first appearance.</summary>
        public int Index => index;

        public SumBlock[] Blocks { get; } = [.. Enumerable.Range(0, MostBlocks).Select(_ => new SumBlock())];
    }
}
