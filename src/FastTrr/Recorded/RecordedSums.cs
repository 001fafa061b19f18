using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastTrr.Input;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>Sums over recorded trajectories, by setup, block and output time.</summary>
/// <param name="observables">The number of observables.</param>
/// <param name="powers">The number of powers of S′, from the zeroth.</param>
/// <param name="shelf">Where blocks go that do not fit in memory.</param>
internal sealed class RecordedSums(int observables, int powers, Shelf shelf)
{
    public const int MostBlocks = 256;

    /// <summary>The numbers that are held in memory, if there is a choice: 64 MB.</summary>
    public const long ComfortableSize = 8_000_000;

    /// <summary>Where exp(−εS′) is cut off: well above 1, but within reach of a few dozen trajectories.</summary>
    public const double WeightCap = 20;

    private const int MostSetups = 64;

    /// <summary>The numbers that there may be: 2 GB.</summary>
    private const long LargestSize = 16L * Limits.AccumulatedValues;

    /// <summary>Values of ε within this share are the same, but for the rounding of a 32-bit float.</summary>
    private const double EpsilonRounding = 1e-6;

    /// <summary>Keeps the sums of exp(±εS′) and their squares finite. Nothing can be told from larger ones.</summary>
    private const double LargestExponent = 100;

    private readonly List<Setup> setups = [];

    /// <summary>The block in which the last trajectory began.</summary>
    private SumBlock? latest;

    /// <summary>The numbers that are on the shelf.</summary>
    private long shelved;

    public IReadOnlyList<Setup> Setups => setups;

    public SumLayout Layout { get; } = new(observables, powers);

    /// <summary>The numbers in all blocks.</summary>
    public long Size { get; private set; }

    private bool IsCrowded => Size - shelved > ComfortableSize;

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
            Begin(target, times);
        }

        if (target.Held.Length < Layout.Length(timeIndex + 1))
        {
            MakeRoom(target, timeIndex, times);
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
        double[] sums = Hold(setup.Blocks[block]);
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
                Pour(shorter, into: longer);
                setup.Blocks[i] = longer;
                setup.Blocks[Half + i] = shorter;
            }
        }
    }

    /// <summary>Once all rows are in, sums that needed the shelf leave the memory to their large result.</summary>
    public void Finish()
    {
        if (shelved == 0)
        {
            return;
        }

        foreach (SumBlock block in setups.SelectMany(setup => setup.Blocks))
        {
            Shelve(block);
        }
    }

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

    /// <summary>
    /// Where rows come trajectory by trajectory, the last one is finished when another begins. In any other order,
    /// this still moves no more than one block for each trajectory.
    /// </summary>
    private void Begin(SumBlock block, int knownTimes)
    {
        if (latest is not null && latest != block && IsCrowded)
        {
            Trim(latest, knownTimes);
            Shelve(latest);
        }

        latest = block;
    }

    /// <summary>Gives up the spare room, since only blocks of one length can reuse one another's memory.</summary>
    private void Trim(SumBlock block, int times)
    {
        int length = (int)Layout.Length(times);
        if (block.Held.Length > length)
        {
            Size -= block.Length - length;
            block.Held = block.Held[..length];
            block.Length = length;
        }
    }

    private void Shelve(SumBlock block)
    {
        if (block.Held.Length > 0 && shelf.TryPut(block))
        {
            shelved += block.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] Hold(SumBlock block)
    {
        if (block.IsShelved)
        {
            shelf.Take(block);
            shelved -= block.Length;
        }

        return block.Held;
    }

    /// <summary>Adds a block to one that is at least as long, and leaves it empty.</summary>
    private void Pour(SumBlock block, SumBlock into)
    {
        // Bringing a block back would spoil what had been read from the shelf, so that comes first.
        double[] sums = Hold(into);
        Doubles.AddScaled(sums.AsSpan(0, block.Length), 1, shelf.Read(block));
        Size -= block.Length;
        shelved -= block.IsShelved ? block.Length : 0;
        block.Held = [];
        block.Length = 0;
        if (IsCrowded)
        {
            Shelve(into);
        }
    }

    /// <summary>Makes room for all known times, or for a quarter more than needed, so that it is rare.</summary>
    private void MakeRoom(SumBlock block, int timeIndex, int knownTimes)
    {
        if (Hold(block).Length >= Layout.Length(timeIndex + 1))
        {
            return;
        }

        int withSpare = timeIndex + 1 + timeIndex / 4;
        long length = Layout.Length(Math.Max(knownTimes, withSpare));
        Size += length - block.Length;
        if (Size > LargestSize)
        {
            throw InputException.Because(
                $"the sums exceed the limit of 2 GB; report fewer times with run.end and run.intervals");
        }

        double[] grown = shelf.Allocate((int)length);
        block.Held.CopyTo(grown, index: 0);
        block.Held = grown;
        block.Length = grown.Length;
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
