namespace FastTrr.Exact;

/// <summary>The edges that leave each state. Edge 2i is link i forwards, and edge 2i + 1 is link i backwards.</summary>
internal sealed class Adjacency
{
    private readonly int[] first;
    private readonly int[] edges;

    public Adjacency(int states, Link[] links)
    {
        first = new int[states + 1];
        foreach (var link in links)
        {
            first[link.From + 1]++;
            first[link.To + 1]++;
        }

        for (int state = 0; state < states; state++)
        {
            first[state + 1] += first[state];
        }

        edges = new int[2 * links.Length];
        int[] next = [.. first];
        for (int i = 0; i < links.Length; i++)
        {
            edges[next[links[i].From]++] = 2 * i;
            edges[next[links[i].To]++] = 2 * i + 1;
        }
    }

    public ReadOnlySpan<int> this[int state] => edges.AsSpan(first[state]..first[state + 1]);
}
