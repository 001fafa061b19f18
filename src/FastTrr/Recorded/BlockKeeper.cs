using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>Gives blocks of sums their room, and decides which are in memory and which on the shelf.</summary>
internal sealed class BlockKeeper(SumLayout layout, Shelf shelf)
{
    /// <summary>The numbers that are held in memory, if there is a choice: 64 MB.</summary>
    public const long ComfortableSize = 8_000_000;

    /// <summary>The numbers that there may be: 2 GB.</summary>
    private const long LargestSize = 16L * Limits.AccumulatedValues;

    /// <summary>The block in which the last trajectory began.</summary>
    private SumBlock? latest;

    /// <summary>The numbers that are on the shelf.</summary>
    private long shelved;

    /// <summary>The numbers in all blocks.</summary>
    public long Size { get; private set; }

    private bool IsCrowded => Size - shelved > ComfortableSize;

    /// <summary>
    /// Where rows come trajectory by trajectory, the last one is finished when another begins. In any other order,
    /// this still moves no more than one block for each trajectory.
    /// </summary>
    public void Begin(SumBlock block, int knownTimes)
    {
        if (latest is not null && latest != block)
        {
            Trim(latest, knownTimes);
            ShelveIfCrowded(latest);
        }

        latest = block;
    }

    /// <summary>A block's sums, in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] Hold(SumBlock block)
    {
        if (block.IsShelved)
        {
            shelf.Take(block);
            shelved -= block.Length;
        }

        return block.Held;
    }

    /// <summary>Adds a block to one that is at least as long, and leaves it empty.</summary>
    public void Pour(SumBlock block, SumBlock into)
    {
        // Bringing a block back would spoil what had been read from the shelf, so that comes first.
        double[] sums = Hold(into);
        Doubles.AddScaled(sums.AsSpan(0, block.Length), 1, shelf.Read(block));
        Size -= block.Length;
        shelved -= block.IsShelved ? block.Length : 0;
        block.Held = [];
        block.Length = 0;
        ShelveIfCrowded(into);
    }

    /// <summary>Makes room for all known times, or for a quarter more than needed, so that it is rare.</summary>
    public void MakeRoom(SumBlock block, int timeIndex, int knownTimes)
    {
        if (Hold(block).Length >= layout.Length(timeIndex + 1))
        {
            return;
        }

        int withSpare = timeIndex + 1 + timeIndex / 4;
        long length = layout.Length(Math.Max(knownTimes, withSpare));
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

    /// <summary>Once all rows are in, sums that needed the shelf leave the memory to their large result.</summary>
    public void Finish(IEnumerable<SumBlock> blocks)
    {
        if (shelved == 0)
        {
            return;
        }

        foreach (SumBlock block in blocks)
        {
            Shelve(block);
        }

        shelf.DropSpare();
    }

    /// <summary>Gives up the spare room, since only blocks of one length can reuse one another's memory.</summary>
    private void Trim(SumBlock block, int times)
    {
        int length = (int)layout.Length(times);
        if (block.Held.Length > length)
        {
            Size -= block.Length - length;
            block.Held = block.Held[..length];
            block.Length = length;
        }
    }

    private void ShelveIfCrowded(SumBlock block)
    {
        if (IsCrowded)
        {
            Shelve(block);
        }
    }

    private void Shelve(SumBlock block)
    {
        if (block.Held.Length > 0 && shelf.TryPut(block))
        {
            shelved += block.Length;
        }
    }
}
