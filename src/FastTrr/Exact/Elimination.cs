namespace FastTrr.Exact;

/// <summary>
/// An order in which to eliminate a network's states, and the entries that this fills in.
/// The state with the fewest neighbours goes first, which keeps a sparse network sparse.
/// </summary>
internal sealed class Elimination
{
    /// <summary>Entries on each side of the diagonal. One factorisation takes 128 bytes for each.</summary>
    private const long MostEntries = 4_000_000;

    private Elimination(int[] order, int[][] later, bool isComplete)
    {
        Order = order;
        Later = later;
        Earlier = FindEarlier(order, later);
        Entries = later.Sum(neighbours => (long)neighbours.Length);
        IsComplete = isComplete;
    }

    public int[] Order { get; }

    /// <summary>Each state's neighbours at the time when it is eliminated.</summary>
    public int[][] Later { get; }

    /// <summary>The states that have this one in <see cref="Later"/>, in order.</summary>
    public int[][] Earlier { get; }

    /// <summary>The number of entries on each side of the diagonal.</summary>
    public long Entries { get; }

    /// <summary>
    /// False if the links are left out altogether, which only serves for steps as short as the fastest rate.
    /// </summary>
    public bool IsComplete { get; }

    public static Elimination DiagonalOnly(int states)
    {
        int[] order = [.. Enumerable.Range(0, states)];
        int[][] noNeighbours = [.. order.Select(_ => Array.Empty<int>())];
        return new Elimination(order, noNeighbours, isComplete: false);
    }

    /// <summary>
    /// Null if a factorisation would take more multiplications than <paramref name="affordable"/>, or too much memory.
    /// </summary>
    public static Elimination? Complete(MasterEquation equation, double affordable, CancellationToken cancellation)
    {
        var remaining = new RemainingNetwork(equation, cancellation);
        int[] order = new int[equation.States];
        int[][] later = new int[equation.States][];
        long entries = 0;
        for (int i = 0; i < order.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int state = remaining.TakeLeastLinked();
            order[i] = state;
            later[state] = remaining.NeighboursOf(state);

            int degree = later[state].Length;
            entries += degree;
            affordable -= (double)degree * degree;

            // Every link that remains will become an entry, so a hopeless network is given up early.
            long entriesToCome = (remaining.LinkEnds - degree) / 2;
            if (affordable < 0 || entries + entriesToCome > MostEntries)
            {
                return null;
            }

            remaining.Eliminate(state);
        }

        return new Elimination(order, later, isComplete: true);
    }

    private static int[][] FindEarlier(int[] order, int[][] later)
    {
        List<int>[] earlier = [.. order.Select(_ => new List<int>())];
        foreach (int state in order)
        {
            foreach (int neighbour in later[state])
            {
                earlier[neighbour].Add(state);
            }
        }

        return [.. earlier.Select(states => states.ToArray())];
    }
}
