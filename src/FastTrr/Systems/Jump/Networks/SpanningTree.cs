using FastTrr.Exact;
using FastTrr.Input;

namespace FastTrr.Systems.Jump.Networks;

/// <summary>
/// One route from the first state to every other, and the weights that detailed balance gives along these routes.
/// It is grown breadth first, which keeps the cycles short and so the rounding along them small.
/// </summary>
internal sealed class SpanningTree
{
    private const int Root = 0;
    private const int Unreached = -1;

    private readonly int[] parent;
    private readonly int[] depth;

    /// <exception cref="InputException">The network is disconnected.</exception>
    public SpanningTree(IReadOnlyList<string> states, Link[] links, Adjacency outgoing)
    {
        parent = new int[states.Count];
        depth = new int[states.Count];
        LogWeights = new double[states.Count];
        Grow(links, outgoing);
        RequireConnected(states);
    }

    /// <summary>log(π(state) / π(first state)).</summary>
    public double[] LogWeights { get; }

    /// <summary>The states around the cycle that a link outside the tree closes, with the first again last.</summary>
    public int[] CycleOf(Link closing)
    {
        // Climb from both ends of the link until the two routes meet.
        List<int> outward = [closing.To];
        List<int> homeward = [closing.From];
        while (outward[^1] != homeward[^1])
        {
            var deeper = depth[outward[^1]] >= depth[homeward[^1]] ? outward : homeward;
            deeper.Add(parent[deeper[^1]]);
        }

        homeward.Reverse();
        return [closing.From, .. outward, .. homeward.Skip(1)];
    }

    private void Grow(Link[] links, Adjacency outgoing)
    {
        Array.Fill(depth, Unreached);
        depth[Root] = 0;
        Queue<int> queue = new([Root]);
        while (queue.TryDequeue(out int state))
        {
            foreach (int edge in outgoing[state])
            {
                Link link = links[Adjacency.LinkOf(edge)];
                int next = link.Opposite(state);
                if (depth[next] != Unreached)
                {
                    continue;
                }

                parent[next] = state;
                depth[next] = depth[state] + 1;
                LogWeights[next] = LogWeights[state] + (next == link.To ? link.LogRatio : -link.LogRatio);
                queue.Enqueue(next);
            }
        }
    }

    private void RequireConnected(IReadOnlyList<string> states)
    {
        int unreached = depth.Count(steps => steps == Unreached);
        if (unreached == 0)
        {
            return;
        }

        string root = Spelling.Quote(states[Root]);
        string stranded = Spelling.Quote(states[Array.IndexOf(depth, Unreached)]);
        throw InputException.At(
            Network.TransitionsKey,
            $"the network is disconnected: no path leads from {root} to {stranded}",
            $"({unreached} of {states.Count} states are out of reach)");
    }
}
