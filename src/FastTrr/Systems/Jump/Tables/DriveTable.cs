using System.Numerics;
using FastTrr.Protocols;
using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// h(t) in units of its peak, as one cubic for each of many equal cells of ticks. A cell that no cubic fits,
/// such as one with a jump in it, holds NaN, and the kernel evaluates those few lanes from the waveform itself.
/// </summary>
internal sealed unsafe class DriveTable
{
    private const double Tolerance = 1.2e-7;
    private const int FewestCellBits = 6;
    private const int MostCellBits = 16;

    private readonly Waveform waveform;
    private readonly Timeline timeline;

    public DriveTable(Waveform waveform, Timeline timeline)
    {
        (this.waveform, this.timeline) = (waveform, timeline);
        Constant = waveform.IsConstant ? Math.Sign(waveform.Max) : null;
        int tickBits = BitOperations.Log2((uint)timeline.Ticks) + 1;
        Shift = Math.Max(0, tickBits - FewestCellBits) + 1;
        int misfits;
        do
        {
            Shift--;
            Cubics = new Pinned<float>(4 * ((timeline.Ticks >> Shift) + 1));
            double largestSoFar = 1e-6;
            misfits = Constant is null ? Enumerable.Range(0, Cubics.Length / 4).Count(cell => !TryFit(cell, ref largestSoFar)) : 0;
        }
        while (misfits * 128 > Cubics.Length / 4 && Shift > Math.Max(0, tickBits - MostCellBits));
    }

    /// <summary>The value, if h does not change.</summary>
    public float? Constant { get; }

    /// <summary>A tick shifted right by this is its cell.</summary>
    public int Shift { get; }

    /// <summary>For each cell, the coefficients of 1, x, x² and x³, where x runs from −1 to 1 across it.</summary>
    public Pinned<float> Cubics { get; }

    public float At(int tick, float fraction) => (float)(waveform.At(timeline.TimeOf(tick, fraction)) / waveform.Peak);

    private bool TryFit(int cell, ref double largestSoFar)
    {
        double width = Math.ScaleB(timeline.TickLength, Shift), from = cell * width, to = Math.Min(from + width, waveform.Edges[^1]);
        if ((long)cell << Shift >= timeline.Ticks)
        {
            return true;
        }

        // A cell that is one fixed step is only ever read at its middle.
        bool isOneStep = timeline.FixedStep && Shift == 0;
        double[] c = isOneStep ? [At(cell, 0), 0, 0, 0] : Chebyshev.Fit(x => waveform.At(from + width * (x + 1) / 2) / waveform.Peak, 4);

        // Before a pulse h is small and so are the error bars, so the fit must be good relative to h so far.
        largestSoFar = Math.Max(largestSoFar, c.Sum(Math.Abs));
        double tolerance = Math.Min(Tolerance, 10 * Tolerance * largestSoFar);
        bool fits = isOneStep || waveform.Survey(from, to).All(point =>
            Math.Abs(Chebyshev.Evaluate(c, 2 * (point.Time - from) / width - 1) - point.Value / waveform.Peak) <= tolerance);
        ReadOnlySpan<float> cubic = [fits ? (float)(c[0] - c[2]) : float.NaN, (float)(c[1] - 3 * c[3]), (float)(2 * c[2]), (float)(4 * c[3])];
        cubic.CopyTo(Cubics.Span[(4 * cell)..]);
        return fits;
    }
}
