using FastTrr.Exact;
using FastTrr.Protocols;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// Gives every state an alias table over its edges, in proportion to each edge's largest rate over all
/// setups and times. The kernel proposes an edge from it and then accepts it with the ratio of the rate
/// at that moment to the rate of proposal. The latter is computed from the table's integer counts, so the
/// acceptance also undoes their rounding: that is how an edge of probability 1e-9 is drawn correctly.
/// </summary>
internal sealed class SlotLayout
{
    private const long Picks = 1L << 32;

    public SlotLayout(MasterEquation equation, Waveform h, IReadOnlyList<double> epsilons)
    {
        var (outgoing, states) = (equation.Outgoing, equation.States);
        double[] drives = [epsilons[0] * h.Min, epsilons[0] * h.Max, epsilons[^1] * h.Min, epsilons[^1] * h.Max];
        double low = drives.Min(), high = drives.Max();
        int[] columns = [.. Enumerable.Range(0, states).Select(state => AliasTable.ColumnsFor(outgoing[state].Length))];
        (Handles, ClockRates, Shares) = (new int[states], new double[states], new double[equation.Edges.Length]);
        (Edges, Thresholds) = (new int[2 * columns.Sum()], new int[2 * columns.Sum()]);

        // Widest first, which starts each table at a multiple of its own size, as a handle needs.
        int first = 0;
        foreach (int state in Enumerable.Range(0, states).OrderByDescending(state => columns[state]))
        {
            Handles[state] = first + columns[state] - 1;
            int[] edges = outgoing[state].ToArray();
            Fill(state, first, columns[state], edges, Array.ConvertAll(edges, edge => LargestRate(equation.Edges[edge], low, high)));
            first += 2 * columns[state];
        }
    }

    /// <summary>
    /// How the kernel names each state: its first slot plus its number of columns less one. In binary
    /// that is the first slot's bits, then 0, then a run of ones that masks a pick down to a column.
    /// </summary>
    public int[] Handles { get; }

    /// <summary>Λ of each state: the rate at which it proposes jumps.</summary>
    public double[] ClockRates { get; }

    /// <summary>The probability with which each edge is proposed, given its state.</summary>
    public double[] Shares { get; }

    /// <summary>The edge of each slot.</summary>
    public int[] Edges { get; }

    public int[] Thresholds { get; }

    private static double LargestRate(Edge edge, double low, double high)
    {
        double rate = edge.Rate * Math.Exp(Math.Max(low * edge.Tilt, high * edge.Tilt));
        return rate is > 0 and < 1e200
            ? rate
            : throw InputException.At("run.epsilon", $"a rate of {edge.Rate:g3} is multiplied by exp({Math.Max(low * edge.Tilt, high * edge.Tilt):g3}) in the strongest setup, which is out of range; lower epsilon, or check the units of the potential");
    }

    private void Fill(int state, int slot, int columns, int[] edges, double[] largestRates)
    {
        long[] counts = AliasTable.Apportion(largestRates, Picks, least: 1);
        for (int i = 0; i < edges.Length; i++)
        {
            Shares[edges[i]] = (double)counts[i] / Picks;
            ClockRates[state] = Math.Max(ClockRates[state], largestRates[i] / Shares[edges[i]]);
        }

        // A pick's low bits choose the column, so the picks of one column lie `columns` apart.
        foreach (var column in AliasTable.Pack(counts, columns, Picks / columns))
        {
            Thresholds[slot] = (int)(int.MinValue + column.Count * columns - 1);
            (Edges[slot], Edges[slot + columns]) = (edges[column.First], edges[column.Second]);
            slot++;
        }
    }
}
