using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastTrr.Input;

namespace FastTrr.Recorded;

/// <summary>
/// Keeps blocks of sums out of memory while no rows come for them. Every block has sums for every time, so with very
/// long trajectories they are far larger than the data.
/// </summary>
/// <param name="open">Opens scratch storage when it is first needed. Without any, all blocks stay in memory.</param>
internal sealed class Shelf(Func<Stream?> open) : IDisposable
{
    private Stream? storage;
    private bool hasRoom = true;
    private long used;

    /// <summary>The memory of the block that was put away last, which the next one reuses.</summary>
    private double[] spare = [];

    /// <summary>The block of which <see cref="spare"/> is a copy, if any.</summary>
    private SumBlock? copied;

    public bool IsInUse => storage is not null;

    /// <summary>False if there is no room for the block, which then stays in memory.</summary>
    public bool TryPut(SumBlock block)
    {
        hasRoom = hasRoom && TryWrite(block);
        if (!hasRoom)
        {
            return false;
        }

        spare = block.Held;
        copied = block;
        block.Held = [];
        return true;
    }

    /// <summary>Brings a shelved block back into memory.</summary>
    public void Take(SumBlock block)
    {
        CopyToSpare(block);
        block.Held = TakeSpare();
    }

    /// <summary>Zeros for a new block.</summary>
    public double[] Allocate(int length)
    {
        if (spare.Length != length)
        {
            return new double[length];
        }

        Array.Clear(spare);
        return TakeSpare();
    }

    /// <summary>All the sums of a block, wherever it is. They are valid until another block is read.</summary>
    public ReadOnlySpan<double> Read(SumBlock block)
    {
        if (!block.IsShelved)
        {
            return block.Held;
        }

        CopyToSpare(block);
        return spare;
    }

    /// <summary>One sum of a block, wherever it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(SumBlock block, int index) =>
        block.IsShelved ? LoadOne(block.Place.Start + index) : block.Held[index];

    /// <summary>Copies as many sums as fit, from an index of a block on, wherever it is.</summary>
    public void Copy(SumBlock block, int first, Span<double> sums)
    {
        if (block.IsShelved)
        {
            Load(block.Place.Start + first, sums);
            return;
        }

        block.Held.AsSpan(first, sums.Length).CopyTo(sums);
    }

    /// <summary>Gives up the memory that was kept for the next block.</summary>
    public void DropSpare() => TakeSpare();

    public void Dispose() => storage?.Dispose();

    private bool TryWrite(SumBlock block)
    {
        if (block.Place.Length < block.Length)
        {
            block.Place = (used, block.Length);
            used += block.Length;
        }

        try
        {
            storage ??= open();
            if (storage is null)
            {
                return false;
            }

            storage.Position = block.Place.Start * sizeof(double);
            storage.Write(MemoryMarshal.AsBytes(block.Held.AsSpan()));
            return true;
        }
        catch (Exception fault) when (DiskFault.Is(fault))
        {
            return false;
        }
    }

    private void CopyToSpare(SumBlock block)
    {
        if (copied == block)
        {
            return;
        }

        if (spare.Length != block.Length)
        {
            spare = new double[block.Length];
        }

        Load(block.Place.Start, spare);
        copied = block;
    }

    private double[] TakeSpare()
    {
        double[] taken = spare;
        spare = [];
        copied = null;
        return taken;
    }

    private double LoadOne(long place)
    {
        double sum = 0;
        Load(place, new Span<double>(ref sum));
        return sum;
    }

    private void Load(long start, Span<double> sums)
    {
        storage!.Position = start * sizeof(double);
        storage.ReadExactly(MemoryMarshal.AsBytes(sums));
    }
}
