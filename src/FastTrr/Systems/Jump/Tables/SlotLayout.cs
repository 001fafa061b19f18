using FastTrr.Exact;
using FastTrr.Input;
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
    /// <summary>The values that the 32 bits of a pick can take.</summary>
    private const long Picks = 1L << 32;

    /// <summary>A state's table holds the first slots of all its columns, and then the second slots.</summary>
    private const int SlotsPerColumn = 2;

    /// <summary>Leaves a double room for the sums and products that are formed of rates.</summary>
    private const double RateLimit = 1e200;

    private readonly MasterEquation equation;

    /// <summary>The least εh over all setups and times.</summary>
    private readonly double lowestDrive;

    /// <summary>The greatest εh over all setups and times.</summary>
    private readonly double highestDrive;

    public SlotLayout(MasterEquation equation, Waveform h, IReadOnlyList<double> epsilons)
    {
        this.equation = equation;
        double[] extremes = [epsilons[0] * h.Min, epsilons[0] * h.Max, epsilons[^1] * h.Min, epsilons[^1] * h.Max];
        lowestDrive = extremes.Min();
        highestDrive = extremes.Max();

        var states = Enumerable.Range(0, equation.States);
        int slots = SlotsPerColumn * states.Sum(ColumnsOf);
        Handles = new int[equation.States];
        ClockRates = new double[equation.States];
        Shares = new double[equation.Edges.Length];
        Edges = new int[slots];
        Thresholds = new int[slots];

        // Widest first, which starts each table at a multiple of its own size, as a handle needs.
        int firstSlot = 0;
        foreach (int state in states.OrderByDescending(ColumnsOf))
        {
            AddTable(state, firstSlot);
            firstSlot += SlotsPerColumn * ColumnsOf(state);
        }
    }

    /// <summary>
    /// How the kernel names each state: its first slot plus its number of columns less one. In binary
    /// that is the first slot's bits, then 0, then a run of ones that masks a pick down to a column.
    /// </summary>
    public int[] Handles { get; }

    /// <summary>Λ of each state: the rate at which it proposes jumps.</summary>
    public double[] ClockRates { get; }

    /// <summary>p of each edge: the probability with which it is proposed, given its state.</summary>
    public double[] Shares { get; }

    /// <summary>The edge of each slot.</summary>
    public int[] Edges { get; }

    /// <summary>For the first slot of each column, the largest pick that takes it.</summary>
    public int[] Thresholds { get; }

    private int ColumnsOf(int state) => AliasTable.ColumnsFor(equation.Outgoing[state].Length);

    private void AddTable(int state, int firstSlot)
    {
        int columns = ColumnsOf(state);
        Handles[state] = firstSlot + columns - 1;

        int[] edges = equation.Outgoing[state].ToArray();
        double[] largestRates = Array.ConvertAll(edges, edge => LargestRate(equation.Edges[edge]));
        long[] counts = AliasTable.Apportion(largestRates, Picks, least: 1);
        for (int i = 0; i < edges.Length; i++)
        {
            // Λ(x) is the least rate at which pΛ(x) reaches every edge's largest rate.
            double share = (double)counts[i] / Picks;
            Shares[edges[i]] = share;
            ClockRates[state] = Math.Max(ClockRates[state], largestRates[i] / share);
        }

        int slot = firstSlot;
        foreach (var column in AliasTable.Pack(counts, columns, height: Picks / columns))
        {
            // Picks are signed, and their low bits choose the column, so those of one column lie `columns` apart.
            Thresholds[slot] = (int)(int.MinValue + column.Count * columns - 1);
            Edges[slot] = edges[column.First];
            Edges[slot + columns] = edges[column.Second];
            slot++;
        }
    }

    private double LargestRate(Edge edge)
    {
        double exponent = Math.Max(lowestDrive * edge.Tilt, highestDrive * edge.Tilt);
        double rate = edge.Rate * Math.Exp(exponent);
        if (rate is not (> 0 and < RateLimit))
        {
            throw InputException.At(
                StudyKeys.Epsilon,
                $"a rate of {edge.Rate:g3} is multiplied by exp({exponent:g3}) in the strongest setup,",
                $"which is out of range; lower epsilon, or check the units of the potential");
        }

        return rate;
    }
}
