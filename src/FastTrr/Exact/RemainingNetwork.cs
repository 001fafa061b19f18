namespace FastTrr.Exact;

/// <summary>Which states are linked to which, while an <see cref="Elimination"/> removes them one by one.</summary>
internal sealed class RemainingNetwork
{
    /// <summary>Null for a state that is eliminated.</summary>
    private readonly HashSet<int>?[] neighbours;

    /// <summary>A state is queued anew whenever its neighbours change, so some of the entries are stale.</summary>
    private readonly PriorityQueue<int, int> statesByDegree = new();

    private int statesLeft;

    public RemainingNetwork(MasterEquation equation, CancellationToken cancellation)
    {
        statesLeft = equation.States;
        neighbours = new HashSet<int>?[equation.States];
        for (int state = 0; state < equation.States; state++)
        {
            cancellation.ThrowIfCancellationRequested();
            HashSet<int> own = [.. equation.Neighbours(state)];
            neighbours[state] = own;
            LinkEnds += own.Count;
            statesByDegree.Enqueue(state, own.Count);
        }
    }

    /// <summary>The sum of all states' numbers of neighbours, which counts each link twice.</summary>
    public long LinkEnds { get; private set; }

    public int[] NeighboursOf(int state) => [.. neighbours[state]!];

    /// <summary>The state with the fewest neighbours, which is to be eliminated next.</summary>
    public int TakeLeastLinked()
    {
        while (statesByDegree.TryDequeue(out int state, out int degree))
        {
            bool isCurrent = neighbours[state]?.Count == degree;
            if (isCurrent)
            {
                return state;
            }
        }

        throw new InvalidOperationException("No state is left.");
    }

    /// <summary>Removes a state, and links its neighbours to each other.</summary>
    public void Eliminate(int state)
    {
        int[] own = NeighboursOf(state);
        neighbours[state] = null;
        LinkEnds -= own.Length;
        statesLeft--;

        // If even the least linked state touches all others, all are linked already and nothing can fill in.
        bool canFillIn = own.Length < statesLeft;
        foreach (int neighbour in own)
        {
            var theirs = neighbours[neighbour]!;
            int degreeBefore = theirs.Count;
            theirs.Remove(state);
            if (canFillIn)
            {
                theirs.UnionWith(own);
                theirs.Remove(neighbour);
            }

            LinkEnds += theirs.Count - degreeBefore;
            statesByDegree.Enqueue(neighbour, theirs.Count);
        }
    }
}
