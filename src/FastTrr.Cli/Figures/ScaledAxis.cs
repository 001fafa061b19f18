using OxyPlot.Axes;

namespace FastTrr.Cli.Figures;

/// <summary>An axis with short, round labels. To keep them short, it counts in units of 10^Exponent.</summary>
internal sealed record ScaledAxis(Axis Axis, int Exponent)
{
    /// <summary>Keeps a rounding error from tipping a comparison that is meant to be an equality.</summary>
    private const double Rounding = 1e-9;

    private static readonly double[] RoundSteps = [1, 2, 5, 10];

    /// <summary>A linear axis that goes beyond the data by <paramref name="padding"/> times their width.</summary>
    public static ScaledAxis Linear(AxisPosition position, Extent data, double padding, double mostTicks)
    {
        Extent shown = WidenedIfFlat(data);
        int exponent = ExponentOfUnit(shown);
        double unit = Math.Pow(10, exponent);
        double width = shown.Width / unit;
        double step = RoundStep(width, mostTicks);
        int decimals = Math.Max(0, (int)-Math.Floor(Math.Log10(step) + Rounding));

        var axis = new LinearAxis
        {
            Position = position,
            Minimum = shown.Low / unit - padding * width,
            Maximum = shown.High / unit + padding * width,
            MajorStep = step,
            MinorStep = step,
            LabelFormatter = value => Numerals.Fixed(value, decimals),
        };
        return new ScaledAxis(Styled(axis), exponent);
    }

    public static ScaledAxis Logarithmic(AxisPosition position, Extent data, double mostTicks)
    {
        // Markers at the ends must clear the frame, even if there is only one of them.
        const double ShareOfDecades = 0.06;
        const double SmallestFactor = 1.25;
        double padding = Math.Max(SmallestFactor, Math.Pow(data.High / data.Low, ShareOfDecades));

        var axis = new DecadeAxis(mostTicks)
        {
            Position = position,
            Minimum = data.Low / padding,
            Maximum = data.High * padding,
        };
        return new ScaledAxis(Styled(axis), Exponent: 0);
    }

    public double InUnits(double value) => value / Math.Pow(10, Exponent);

    /// <summary>A constant curve has no width to divide into ticks, so it is given room on both sides.</summary>
    private static Extent WidenedIfFlat(Extent data)
    {
        const double NearUnderflow = 1e-290;
        if (data.Width > Rounding * Math.Abs(data.High) + NearUnderflow)
        {
            return data;
        }

        const double LeastRoom = 1e-3;
        double below = Math.Max(Math.Abs(data.Low), LeastRoom);
        double above = Math.Max(Math.Abs(data.High), LeastRoom);
        return new Extent(data.Low - below, data.High + above);
    }

    /// <summary>Values from 0.1 to 9999 are short enough as they are.</summary>
    private static int ExponentOfUnit(Extent data)
    {
        double largest = Math.Max(Math.Abs(data.Low), Math.Abs(data.High));
        int exponent = (int)Math.Floor(Math.Log10(largest));
        return exponent is >= -1 and <= 3 ? 0 : exponent;
    }

    /// <summary>The finest of 1, 2 and 5 times a power of ten that does not make too many ticks.</summary>
    private static double RoundStep(double width, double mostTicks)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(width / mostTicks)));
        return RoundSteps
            .Select(factor => factor * decade)
            .First(step => width / step <= mostTicks * (1 + Rounding));
    }

    private static Axis Styled(Axis axis)
    {
        axis.TickStyle = TickStyle.Inside;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 2;
        axis.AxisTickToLabelDistance = 5;
        axis.EdgeRenderingMode = Style.Edges;
        return axis;
    }
}
