using System.Collections;

namespace FastTrr.Statistics;

/// <summary>Numbers that are worked out whenever they are read, and so take no memory.</summary>
internal sealed class ComputedList(int count, Func<int, double> valueAt) : IReadOnlyList<double>
{
    public int Count => count;

    public double this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
            return valueAt(index);
        }
    }

    public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, count).Select(valueAt).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
