using System.Numerics;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// Walker's alias method in exact integers: a draw picks one of a power of two of equal columns, and
/// then one of the column's two outcomes. Up to one more outcome than columns fits.
/// </summary>
internal static class AliasTable
{
    public static int ColumnsFor(int outcomes) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, outcomes - 1));

    /// <summary>
    /// Whole numbers in proportion to the weights. They add up to <paramref name="total"/>,
    /// and each is at least <paramref name="least"/>.
    /// </summary>
    public static long[] Apportion(ReadOnlySpan<double> weights, long total, long least)
    {
        double sum = 0;
        int largest = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i];
            if (weights[i] > weights[largest])
            {
                largest = i;
            }
        }

        // Every outcome's least is set aside first, since the largest could not pay for very many of them.
        double countsPerWeight = (double)(total - weights.Length * least) / sum;
        long[] counts = new long[weights.Length];
        long unassigned = total;
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = (long)(weights[i] * countsPerWeight) + least;
            unassigned -= counts[i];
        }

        counts[largest] += unassigned;
        return counts;
    }

    /// <summary>Packs counts into columns of <paramref name="height"/>, which they fill exactly.</summary>
    public static Column[] Pack(long[] counts, int columns, long height)
    {
        long[] unpacked = [.. counts];

        // The outcomes that have less than a column left to pack, and those that have a column or more.
        Stack<int> small = [];
        Stack<int> large = [];
        for (int outcome = 0; outcome < unpacked.Length; outcome++)
        {
            Shelve(outcome);
        }

        var packed = new Column[columns];
        for (int column = 0; column < columns; column++)
        {
            packed[column] = small.Count > 0 ? SharedColumn() : WholeColumn();
        }

        return packed;

        Column SharedColumn()
        {
            int first = small.Pop();

            // With no large outcome left there is one more outcome than columns, and any two fill a column.
            int second = large.Count > 0 ? large.Pop() : small.Pop();
            unpacked[second] -= height - unpacked[first];
            Shelve(second);
            return new Column(first, unpacked[first], second);
        }

        Column WholeColumn()
        {
            int outcome = large.Pop();
            unpacked[outcome] -= height;
            Shelve(outcome);
            return new Column(outcome, height, outcome);
        }

        void Shelve(int outcome)
        {
            if (unpacked[outcome] >= height)
            {
                large.Push(outcome);
            }
            else if (unpacked[outcome] > 0)
            {
                small.Push(outcome);
            }
        }
    }

    /// <summary>The first outcome takes <paramref name="Count"/> of the column, and the second the rest.</summary>
    internal readonly record struct Column(int First, long Count, int Second);
}
