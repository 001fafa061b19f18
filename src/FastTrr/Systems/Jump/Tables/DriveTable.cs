using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using FastTrr.Protocols;
using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// h(t) in units of its peak, as one cubic for each of many equal cells of ticks. A cell that no cubic fits,
/// such as one with a jump in it, holds NaN, and the kernel evaluates those few lanes from the waveform itself.
/// </summary>
internal sealed class DriveTable
{
    /// <summary>The spacing of floats near 1. A closer fit would be lost in the lanes.</summary>
    private const double Tolerance = 1.2e-7;

    /// <summary>Before a pulse h is small and so are the error bars, so a fit must be good beside h so far.</summary>
    private const double RelativeTolerance = 10 * Tolerance;

    /// <summary>h so far counts as at least this, so that the tolerance is never zero.</summary>
    private const double SmallestDrive = 1e-6;

    /// <summary>The table starts with about 2⁶ cells, and is refined up to about 2¹⁶.</summary>
    private const int CoarsestLevel = 6;
    private const int FinestLevel = 16;

    /// <summary>A cell without a cubic is slow to read, so the table is refined until one in this many is.</summary>
    private const int CellsPerMisfit = 128;

    private const int Coefficients = Quad.Floats;

    private readonly Waveform waveform;
    private readonly Timeline timeline;

    public DriveTable(Waveform waveform, Timeline timeline)
    {
        this.waveform = waveform;
        this.timeline = timeline;
        Constant = waveform.IsConstant ? Math.Sign(waveform.Max) : null;

        int tickBits = BitOperations.Log2((uint)timeline.Ticks) + 1;
        int fewestCellBits = Math.Max(0, tickBits - FinestLevel);
        CellBits = Math.Max(0, tickBits - CoarsestLevel);
        int misfits = FitCells();
        while (misfits * CellsPerMisfit > Cells && CellBits > fewestCellBits)
        {
            CellBits--;
            misfits = FitCells();
        }
    }

    /// <summary>The value, if h does not change.</summary>
    public float? Constant { get; }

    /// <summary>A cell is 2^CellBits ticks long.</summary>
    public int CellBits { get; }

    /// <summary>For each cell, the coefficients of 1, x, x² and x³, where x runs from −1 to 1 across it.</summary>
    public Pinned<float> Cubics { get; private set; }

    /// <summary>Includes the cell of the end itself, which idle lanes read.</summary>
    private int Cells => (timeline.Ticks >> CellBits) + 1;

    /// <summary>h from the waveform itself.</summary>
    public float At(int tick, float fraction) => (float)Relative(timeline.TimeOf(tick, fraction));

    private double Relative(double time) => waveform.At(time) / waveform.Peak;

    /// <summary>Makes the table anew, and returns the number of cells that no cubic fits.</summary>
    [MemberNotNull(nameof(Cubics))]
    private int FitCells()
    {
        Cubics = new Pinned<float>(Coefficients * Cells);
        if (Constant is not null)
        {
            return 0;
        }

        int misfits = 0;
        double largestSoFar = SmallestDrive;
        for (int cell = 0; ((long)cell << CellBits) < timeline.Ticks; cell++)
        {
            if (!TryFit(cell, ref largestSoFar))
            {
                Cubics.Span[Coefficients * cell] = float.NaN;
                misfits++;
            }
        }

        return misfits;
    }

    private bool TryFit(int cell, ref double largestSoFar)
    {
        // A cell that is one fixed step is only ever read at its middle.
        if (timeline.FixedStep && CellBits == 0)
        {
            Store(cell, [At(cell, fraction: 0), 0, 0, 0]);
            return true;
        }

        double width = Math.ScaleB(timeline.TickLength, CellBits);
        double from = cell * width;
        double to = Math.Min(from + width, waveform.Edges[^1]);
        double[] series = Chebyshev.Fit(x => Relative(from + width * (x + 1) / 2), Coefficients);
        Store(cell, series);

        largestSoFar = Math.Max(largestSoFar, series.Sum(Math.Abs));
        double tolerance = Math.Min(Tolerance, RelativeTolerance * largestSoFar);
        return waveform.Survey(from, to).All(point =>
        {
            double x = 2 * (point.Time - from) / width - 1;
            return Math.Abs(Chebyshev.Evaluate(series, x) - point.Value / waveform.Peak) <= tolerance;
        });
    }

    /// <summary>Stores a Chebyshev series as powers of x, by T₂ = 2x² − 1 and T₃ = 4x³ − 3x.</summary>
    private void Store(int cell, double[] series)
    {
        var cubic = Cubics.Span.Slice(Coefficients * cell, Coefficients);
        cubic[0] = (float)(series[0] - series[2]);
        cubic[1] = (float)(series[1] - 3 * series[3]);
        cubic[2] = (float)(2 * series[2]);
        cubic[3] = (float)(4 * series[3]);
    }
}
