using System.Runtime.CompilerServices;

namespace FastTrr.Protocols;

/// <summary>
/// A function of time as polynomial pieces that end at every jump and kink.
/// The kernel and the exact solver both take h(t) from here.
/// </summary>
internal sealed class Waveform
{
    /// <summary>The steps that a survey takes through each piece.</summary>
    private const int SurveySteps = 8;

    /// <summary>A piece that overlaps a survey by less than this share does so only through rounding.</summary>
    private const double Sliver = 1e-9;

    private readonly double[] edges;
    private readonly double[][] pieces;

    /// <param name="edges">Rising times, one more than there are pieces.</param>
    /// <param name="pieces">A Chebyshev series for each piece, in which −1 and 1 stand for its edges.</param>
    public Waveform(double[] edges, double[][] pieces)
    {
        this.edges = edges;
        this.pieces = pieces;
        Min = double.PositiveInfinity;
        Max = double.NegativeInfinity;
        foreach (var (min, max) in pieces.Select(Chebyshev.Range))
        {
            Min = Math.Min(Min, min);
            Max = Math.Max(Max, max);
        }
    }

    /// <summary>Piece i runs from edge i to edge i + 1.</summary>
    public ReadOnlySpan<double> Edges => edges;

    public double Min { get; }

    public double Max { get; }

    public double Peak => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public bool IsConstant => Min == Max;

    /// <summary>The time up to which it is zero throughout.</summary>
    public double Onset => edges[pieces.TakeWhile(series => series.All(term => term == 0)).Count()];

    /// <summary>The piece that holds a time. An edge belongs to the piece that it opens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PieceAt(double time)
    {
        int low = 0;
        int high = pieces.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (edges[middle] <= time)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return low;
    }

    /// <summary>Kernels call it for single events, so it is optimised from the first call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double time) => At(time, PieceAt(time));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double time, int piece)
    {
        double x = 2 * (time - edges[piece]) / (edges[piece + 1] - edges[piece]) - 1;
        return Chebyshev.Evaluate(pieces[piece], x);
    }

    /// <summary>Times and values that show all that happens strictly between two times: a few in every piece.</summary>
    public IEnumerable<(double Time, double Value)> Survey(double from, double to)
    {
        for (int piece = PieceAt(from); piece < pieces.Length && edges[piece] < to; piece++)
        {
            double start = Math.Max(from, edges[piece]);
            double width = Math.Min(to, edges[piece + 1]) - start;
            bool overlaps = width > Sliver * (to - from);
            if (!overlaps)
            {
                continue;
            }

            for (int i = 0; i <= SurveySteps; i++)
            {
                double time = start + width * i / SurveySteps;
                yield return (time, At(time, piece));
            }
        }
    }

    public Waveform Scaled(double factor)
    {
        double[] Scale(double[] series) => [.. series.Select(term => term * factor)];
        return new Waveform(edges, [.. pieces.Select(Scale)]);
    }

    /// <summary>The integral of a power of this function, from time 0.</summary>
    public Waveform IntegralOfPower(int power)
    {
        double total = 0;
        double[][] integrals = new double[pieces.Length][];
        for (int i = 0; i < pieces.Length; i++)
        {
            double[] series = pieces[i];
            double halfWidth = (edges[i + 1] - edges[i]) / 2;
            int degree = (series.Length - 1) * power;
            double Integrand(double x) => halfWidth * Math.Pow(Chebyshev.Evaluate(series, x), power);

            double[] raised = Chebyshev.Fit(Integrand, degree + 1);
            integrals[i] = Chebyshev.Integrate(Chebyshev.Trim(raised));
            integrals[i][0] += total;
            total = Chebyshev.Evaluate(integrals[i], 1);
        }

        return new Waveform(edges, integrals);
    }
}
