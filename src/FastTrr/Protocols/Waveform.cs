namespace FastTrr.Protocols;

/// <summary>
/// A function of time as polynomial pieces that end at every jump and kink.
/// The kernel and the exact solver both take h(t) from here.
/// </summary>
internal sealed class Waveform
{
    private readonly double[] edges;
    private readonly double[][] pieces;

    public Waveform(double[] edges, double[][] pieces)
    {
        (this.edges, this.pieces) = (edges, pieces);
        (Min, Max) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var (min, max) in pieces.Select(Chebyshev.Range))
        {
            (Min, Max) = (Math.Min(Min, min), Math.Max(Max, max));
        }
    }

    /// <summary>Piece i runs from edge i to edge i + 1.</summary>
    public ReadOnlySpan<double> Edges => edges;

    public double Min { get; }

    public double Max { get; }

    public double Peak => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public bool IsConstant => Min == Max;

    /// <summary>The piece that holds a time. An edge belongs to the piece that it opens.</summary>
    public int PieceAt(double time)
    {
        int low = 0, high = pieces.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = edges[middle] <= time ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public double At(double time) => At(time, PieceAt(time));

    public double At(double time, int piece) =>
        Chebyshev.Evaluate(pieces[piece], 2 * (time - edges[piece]) / (edges[piece + 1] - edges[piece]) - 1);

    /// <summary>Times and values that show all that happens strictly between two times: a few in every piece.</summary>
    public IEnumerable<(double Time, double Value)> Survey(double from, double to)
    {
        const int Steps = 8;
        for (int piece = PieceAt(from); piece < pieces.Length && edges[piece] < to; piece++)
        {
            double start = Math.Max(from, edges[piece]), width = Math.Min(to, edges[piece + 1]) - start;
            for (int i = 0; i <= Steps && width > 1e-9 * (to - from); i++)
            {
                double time = start + width * i / Steps;
                yield return (time, At(time, piece));
            }
        }
    }

    public Waveform Scaled(double factor) => new(edges, Array.ConvertAll(pieces, series => Array.ConvertAll(series, term => term * factor)));

    /// <summary>The integral of a power of this function, from time 0.</summary>
    public Waveform IntegralOfPower(int power)
    {
        double total = 0;
        double[][] integrals = new double[pieces.Length][];
        for (int i = 0; i < pieces.Length; i++)
        {
            double[] series = pieces[i];
            double halfWidth = (edges[i + 1] - edges[i]) / 2;
            double[] raised = Chebyshev.Fit(x => halfWidth * Math.Pow(Chebyshev.Evaluate(series, x), power), (series.Length - 1) * power + 1);
            integrals[i] = Chebyshev.Integrate(Chebyshev.Trim(raised));
            integrals[i][0] += total;
            total = Chebyshev.Evaluate(integrals[i], 1);
        }

        return new Waveform(edges, integrals);
    }
}
