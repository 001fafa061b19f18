using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>An alias table over the equilibrium. It gives a starting state as a slot that leads into it.</summary>
internal sealed unsafe class StartTable
{
    private const long Total = 1L << 62;

    public StartTable(IReadOnlyList<double> equilibrium, int[] entries)
    {
        int columns = AliasTable.ColumnsFor(equilibrium.Count), offset = 0;
        long height = Total / columns;
        (ColumnMask, Columns) = (columns - 1, new Pinned<float>(4 * columns));
        foreach (var (first, count, second) in AliasTable.Pack(AliasTable.Apportion([.. equilibrium], Total, least: 0), columns, height))
        {
            // The rarer outcome takes the low end, where a float uniform resolves any probability.
            bool firstIsRarer = count <= height / 2;
            Columns.Pointer[offset] = (float)((double)Math.Min(count, height - count) / height);
            Columns.Pointer[offset + 1] = BitConverter.Int32BitsToSingle(entries[firstIsRarer ? first : second]);
            Columns.Pointer[offset + 2] = BitConverter.Int32BitsToSingle(entries[firstIsRarer ? second : first]);
            offset += 4;
        }
    }

    public int ColumnMask { get; }

    /// <summary>A quad for each column: the rarer outcome's probability, its slot, the other's slot, and padding.</summary>
    public Pinned<float> Columns { get; }
}
