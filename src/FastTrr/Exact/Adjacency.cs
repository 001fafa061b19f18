namespace FastTrr.Exact;

/// <summary>
/// The edges that leave each state. Edge 2i is link i forwards, and edge 2i + 1 is link i backwards.
/// </summary>
internal sealed class Adjacency
{
    /// <summary>All edges, sorted by the state that they leave.</summary>
    private readonly int[] edges;

    /// <summary>Where each state's edges start in <see cref="edges"/>, and at last their total number.</summary>
    private readonly int[] first;

    public Adjacency(int states, Link[] links)
    {
        int[] degree = new int[states];
        foreach (var link in links)
        {
            degree[link.From]++;
            degree[link.To]++;
        }

        first = new int[states + 1];
        for (int state = 0; state < states; state++)
        {
            first[state + 1] = first[state] + degree[state];
        }

        edges = new int[2 * links.Length];
        int[] nextFree = [.. first];
        for (int link = 0; link < links.Length; link++)
        {
            Place(Forward(link), links[link].From);
            Place(Backward(link), links[link].To);
        }

        void Place(int edge, int state)
        {
            edges[nextFree[state]] = edge;
            nextFree[state]++;
        }
    }

    public ReadOnlySpan<int> this[int state] => edges.AsSpan(first[state]..first[state + 1]);

    /// <summary>The edge along which a link is taken from its first state to its second.</summary>
    public static int Forward(int link) => 2 * link;

    /// <summary>The edge along which a link is taken back.</summary>
    public static int Backward(int link) => 2 * link + 1;

    /// <summary>The same link, taken the other way.</summary>
    public static int Reverse(int edge) => edge ^ 1;

    public static int LinkOf(int edge) => edge / 2;
}
