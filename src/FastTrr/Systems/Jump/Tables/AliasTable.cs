namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// Walker's alias method in exact integers: a draw picks one of a power of two of equal columns, and
/// then one of the column's two outcomes. Up to one more outcome than columns fits.
/// </summary>
internal static class AliasTable
{
    public static int ColumnsFor(int outcomes) => (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, outcomes - 1));

    /// <summary>Whole numbers in proportion to the weights that add up to <paramref name="total"/>, each at least <paramref name="least"/>.</summary>
    public static long[] Apportion(ReadOnlySpan<double> weights, long total, long least)
    {
        double sum = 0;
        int largest = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i];
            largest = weights[i] > weights[largest] ? i : largest;
        }

        // Rounding up is paid for by the largest, which must be able to afford it however many there are.
        double scale = (double)(total - weights.Length * least) / sum;
        long[] counts = new long[weights.Length];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = (long)(weights[i] * scale) + least;
            total -= counts[i];
        }

        counts[largest] += total;
        return counts;
    }

    /// <summary>Packs counts into columns of <paramref name="height"/>, which they fill exactly.</summary>
    public static Column[] Pack(long[] counts, int columns, long height)
    {
        long[] left = [.. counts];
        Stack<int> small = [], large = [];
        void Shelve(int outcome)
        {
            if (left[outcome] > 0)
            {
                (left[outcome] < height ? small : large).Push(outcome);
            }
        }

        for (int outcome = 0; outcome < left.Length; outcome++)
        {
            Shelve(outcome);
        }

        var packed = new Column[columns];
        for (int column = 0; column < columns; column++)
        {
            // With no large outcome left there is one more outcome than columns, and any two fill a column.
            bool shared = small.TryPop(out int first);
            int second = (large.Count > 0 ? large : small).Pop();
            packed[column] = shared ? new Column(first, left[first], second) : new Column(second, height, second);
            left[second] -= shared ? height - left[first] : height;
            Shelve(second);
        }

        return packed;
    }

    /// <summary>The first outcome takes <paramref name="Count"/> of the column, and the second the rest.</summary>
    internal readonly record struct Column(int First, long Count, int Second);
}
