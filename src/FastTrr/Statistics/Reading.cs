using static System.FormattableString;

namespace FastTrr.Statistics;

/// <summary>A measured value with its standard error.</summary>
internal readonly record struct Reading(double Value, double Error)
{
    /// <summary>In standard errors. Among a hundred readings, chance reaches it in one run of a thousand.</summary>
    public const double Significant = 4.5;

    /// <summary>Its distance from zero, in standard errors.</summary>
    public double Significance => Math.Abs(Value) / Error;

    /// <summary>Its size, if that is more than so many standard errors, and else 0.</summary>
    public double SizeIfBeyond(double errors) => Significance > errors ? Math.Abs(Value) : 0;

    /// <summary>The least that its size can be, within so many standard errors.</summary>
    public double AtLeast(double errors) => Math.Max(0, Math.Abs(Value) - errors * Error);

    /// <summary>The most.</summary>
    public double AtMost(double errors) => Math.Abs(Value) + errors * Error;

    public override string ToString() => Invariant($"{Value:g3} ± {Error:g2}");
}
