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
        (Order, Later, IsComplete) = (order, later, isComplete);
        List<int>[] earlier = [.. order.Select(_ => new List<int>())];
        foreach (int state in order)
        {
            Array.ForEach(later[state], neighbour => earlier[neighbour].Add(state));
        }

        Earlier = [.. earlier.Select(list => list.ToArray())];
        Entries = later.Sum(neighbours => (long)neighbours.Length);
    }

    public int[] Order { get; }

    /// <summary>Each state's neighbours at the time when it is eliminated.</summary>
    public int[][] Later { get; }

    /// <summary>The states that have this one in <see cref="Later"/>, in order.</summary>
    public int[][] Earlier { get; }

    public long Entries { get; }

    /// <summary>False if the links are left out altogether, which only serves for steps as short as the fastest rate.</summary>
    public bool IsComplete { get; }

    public static Elimination DiagonalOnly(int states) => new([.. Enumerable.Range(0, states)], [.. Enumerable.Repeat<int[]>([], states)], false);

    /// <summary>Null if a factorisation would take more multiplications than <paramref name="affordable"/>, or too much memory.</summary>
    public static Elimination? Complete(MasterEquation network, double affordable, CancellationToken cancellation)
    {
        int states = network.States;
        var neighbours = new HashSet<int>?[states];
        PriorityQueue<int, int> queue = new();
        for (int state = 0; state < states; state++)
        {
            cancellation.ThrowIfCancellationRequested();
            neighbours[state] = [.. network.Outgoing[state].ToArray().Select(edge => network.Links[edge / 2].Opposite(state))];
            queue.Enqueue(state, neighbours[state]!.Count);
        }

        List<int> order = [];
        int[][] later = new int[states][];
        long entries = 0, pending = neighbours.Sum(set => (long)set!.Count);
        while (queue.TryDequeue(out int state, out int degree))
        {
            if (neighbours[state] is not { } own || own.Count != degree)
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            (later[state], neighbours[state]) = ([.. own], null);
            order.Add(state);
            entries += degree;
            pending -= degree;
            if ((affordable -= (double)degree * degree) < 0 || entries + pending / 2 > MostEntries)
            {
                return null;
            }

            // Once all that is left is one clique, nothing more can fill in.
            bool clique = degree == states - order.Count;
            foreach (int neighbour in own)
            {
                var set = neighbours[neighbour]!;
                pending -= set.Count;
                set.Remove(state);
                if (!clique)
                {
                    set.UnionWith(later[state]);
                    set.Remove(neighbour);
                }

                pending += set.Count;
                queue.Enqueue(neighbour, set.Count);
            }
        }

        return new Elimination([.. order], later, true);
    }
}
