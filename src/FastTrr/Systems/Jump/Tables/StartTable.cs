using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>An alias table over the equilibrium. It gives a starting state as a slot that leads into it.</summary>
internal sealed class StartTable
{
    /// <summary>In a column's quad: the probability of the rarer of its two states.</summary>
    public const int RareProbability = 0;

    /// <summary>The slot into the rarer state.</summary>
    public const int RareSlot = 1;

    /// <summary>The slot into the other. The fourth float is padding.</summary>
    public const int CommonSlot = 2;

    /// <summary>Probabilities are counted in whole parts of this, the largest power of two in a long.</summary>
    private const long Total = 1L << 62;

    public StartTable(IReadOnlyList<double> equilibrium, int[] slotIntoState)
    {
        int columns = AliasTable.ColumnsFor(equilibrium.Count);
        long height = Total / columns;
        long[] counts = AliasTable.Apportion([.. equilibrium], Total, least: 0);
        ColumnMask = columns - 1;
        Columns = new Pinned<float>(Quad.Floats * columns);
        foreach (var (index, column) in AliasTable.Pack(counts, columns, height).Index())
        {
            // The rarer state takes the low end, where a float uniform resolves any probability.
            bool firstIsRarer = column.Count <= height / 2;
            int rareState = firstIsRarer ? column.First : column.Second;
            int commonState = firstIsRarer ? column.Second : column.First;
            long rareCount = Math.Min(column.Count, height - column.Count);

            var quad = Columns.Span.Slice(Quad.Floats * index, Quad.Floats);
            quad[RareProbability] = (float)((double)rareCount / height);
            quad[RareSlot] = BitConverter.Int32BitsToSingle(slotIntoState[rareState]);
            quad[CommonSlot] = BitConverter.Int32BitsToSingle(slotIntoState[commonState]);
        }
    }

    /// <summary>The bits of a draw that choose its column.</summary>
    public int ColumnMask { get; }

    /// <summary>A quad for each column.</summary>
    public Pinned<float> Columns { get; }
}
