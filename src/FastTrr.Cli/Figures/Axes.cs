using OxyPlot.Axes;

namespace FastTrr.Cli.Figures;

/// <summary>Axes with short, round labels, and the power of ten by which the data are to be divided.</summary>
internal static class Axes
{
    public static (Axis Axis, int Exponent) Linear(double low, double high, double padding, double mostTicks)
    {
        (low, high) = high - low > 1e-9 * Math.Abs(high) + 1e-290 ? (low, high) : (low - Math.Max(Math.Abs(low), 1e-3), high + Math.Max(Math.Abs(high), 1e-3));
        int exponent = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(low), Math.Abs(high)))) is var size and (< -1 or > 3) ? size : 0;
        double unit = Math.Pow(10, exponent), span = (high - low) / unit, decade = Math.Pow(10, Math.Floor(Math.Log10(span / mostTicks)));
        double step = ((double[])[1, 2, 5, 10]).Select(factor => factor * decade).First(candidate => span / candidate <= mostTicks * (1 + 1e-9));
        var axis = new LinearAxis
        {
            Minimum = low / unit - padding * span,
            Maximum = high / unit + padding * span,
            MajorStep = step,
            MinorStep = step,
            LabelFormatter = value => Style.Plain(value, decimals: Math.Max(0, (int)-Math.Floor(Math.Log10(step) + 1e-9))),
        };
        return (Styled(axis), exponent);
    }

    public static (Axis Axis, int Exponent) Logarithmic(double low, double high, double mostTicks)
    {
        double padding = Math.Max(1.25, Math.Pow(high / low, 0.06));
        return (Styled(new DecadeAxis(mostTicks) { Minimum = low / padding, Maximum = high * padding }), 0);
    }

    private static Axis Styled(Axis axis)
    {
        (axis.TickStyle, axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (TickStyle.Inside, 4, 2, 5);
        return axis;
    }

    /// <summary>Labels powers of ten, or 1, 2 and 5 times them where the range is short.</summary>
    private sealed class DecadeAxis(double mostTicks) : LogarithmicAxis
    {
        private bool isShort;

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int first = (int)Math.Floor(Math.Log10(Minimum)), last = (int)Math.Floor(Math.Log10(Maximum)), stride = (int)Math.Ceiling(Math.Max(1, last - first) / mostTicks);
            List<double> Ticks(int every, params int[] factors) =>
            [..
                from exponent in Enumerable.Range(first, last - first + 1)
                where exponent % every == 0
                from factor in factors
                let value = factor * Math.Pow(10, exponent)
                where value >= Minimum && value <= Maximum
                select value
            ];
            int[] digits = [.. Enumerable.Range(1, 9)];
            isShort = Ticks(stride, 1).Count < 2;
            majorLabelValues = majorTickValues = !isShort ? Ticks(stride, 1) : Ticks(1, 1, 2, 5) is { Count: >= 2 } some ? some : Ticks(1, digits);
            minorTickValues = Ticks(1, last - first > 8 ? [1] : digits);
        }

        protected override string FormatValueOverride(double x) => isShort ? Style.Number(x) : Style.PowerOfTen((int)Math.Round(Math.Log10(x)));
    }
}
