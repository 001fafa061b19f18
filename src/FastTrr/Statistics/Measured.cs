namespace FastTrr.Statistics;

/// <summary>
/// A value with each block's share in its error. Arithmetic carries these shares along, to first order, so the error
/// of any formula allows for all the correlations between its inputs.
/// </summary>
/// <param name="value">The value.</param>
/// <param name="influences">By block. The squares add up to the variance. A constant has none.</param>
internal sealed class Measured(double value, double[] influences)
{
    private readonly double[] influences = influences;

    public double Value => value;

    public double Error => Math.Sqrt(Doubles.SumOfSquares(influences));

    public Reading Reading => new(Value, Error);

    public static implicit operator Measured(double constant) => new(constant, []);

    public static Measured operator +(Measured a, Measured b) => Sum([new(1, a), new(1, b)]);

    public static Measured operator -(Measured a, Measured b) => Sum([new(1, a), new(-1, b)]);

    public static Measured operator *(Measured a, Measured b) =>
        new(a.Value * b.Value, Influences([new(b.Value, a), new(a.Value, b)]));

    public static Measured operator /(Measured a, Measured b)
    {
        double ratio = a.Value / b.Value;
        return new Measured(ratio, Influences([new(1 / b.Value, a), new(-ratio / b.Value, b)]));
    }

    /// <summary>A block's share in the error.</summary>
    public double InfluenceOf(int block) => influences[block];

    /// <summary>A linear combination, with less work than the operators would take.</summary>
    public static Measured Sum(ReadOnlySpan<Multiple> multiples)
    {
        double sum = 0;
        foreach (var (factor, input) in multiples)
        {
            sum += factor * input.Value;
        }

        return new Measured(sum, Influences(multiples));
    }

    /// <summary>Those of a function, from its slope in each input.</summary>
    private static double[] Influences(ReadOnlySpan<Multiple> slopes)
    {
        int blocks = 0;
        foreach (var slope in slopes)
        {
            blocks = Math.Max(blocks, slope.Input.influences.Length);
        }

        double[] combined = new double[blocks];
        foreach (var (slope, input) in slopes)
        {
            Doubles.AddScaled(combined.AsSpan(0, input.influences.Length), slope, input.influences);
        }

        return combined;
    }

    /// <summary>A constant times a measured value.</summary>
    internal readonly record struct Multiple(double Factor, Measured Input);
}
