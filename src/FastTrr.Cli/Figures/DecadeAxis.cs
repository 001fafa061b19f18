using OxyPlot.Axes;

namespace FastTrr.Cli.Figures;

/// <summary>A logarithmic axis that labels powers of ten, or multiples of them where the range is short.</summary>
internal sealed class DecadeAxis(double mostTicks) : LogarithmicAxis
{
    /// <summary>One label alone would not show the scale.</summary>
    private const int FewestLabels = 2;

    /// <summary>Over more decades, a tick at every digit would blur into a bar.</summary>
    private const int MostDecadesWithDigits = 8;

    private static readonly int[] One = [1];
    private static readonly int[] RoundDigits = [1, 2, 5];
    private static readonly int[] AllDigits = [1, 2, 3, 4, 5, 6, 7, 8, 9];

    private bool labelsOnlyPowers = true;

    private int FirstExponent => (int)Math.Floor(Math.Log10(Minimum));

    private int LastExponent => (int)Math.Floor(Math.Log10(Maximum));

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues)
    {
        int decades = LastExponent - FirstExponent;
        int decadesPerLabel = (int)Math.Ceiling(Math.Max(1, decades) / mostTicks);
        List<double> powers = Ticks(One, decadesPerLabel);
        labelsOnlyPowers = powers.Count >= FewestLabels;

        majorLabelValues = labelsOnlyPowers ? powers : LabelsOfShortRange();
        majorTickValues = majorLabelValues;
        minorTickValues = Ticks(decades > MostDecadesWithDigits ? One : AllDigits);
    }

    protected override string FormatValueOverride(double x) =>
        labelsOnlyPowers ? Numerals.PowerOfTen((int)Math.Round(Math.Log10(x))) : Numerals.Compact(x);

    private List<double> LabelsOfShortRange()
    {
        List<double> round = Ticks(RoundDigits);
        return round.Count >= FewestLabels ? round : Ticks(AllDigits);
    }

    /// <summary>Each digit × 10^exponent that lies on the axis.</summary>
    private List<double> Ticks(int[] digits, int exponentStep = 1)
    {
        var ticks =
            from exponent in Enumerable.Range(FirstExponent, LastExponent - FirstExponent + 1)
            where exponent % exponentStep == 0
            from digit in digits
            let value = digit * Math.Pow(10, exponent)
            where value >= Minimum && value <= Maximum
            select value;
        return [.. ticks];
    }
}
