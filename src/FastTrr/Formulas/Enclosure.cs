namespace FastTrr.Formulas;

/// <summary>What sample points alone could miss in a stretch of a formula.</summary>
[Flags]
internal enum Hazards
{
    None = 0,

    /// <summary>A piecewise function may jump.</summary>
    Jump = 1,

    /// <summary>A continuous piecewise function may change its branch.</summary>
    Kink = 2,

    Switch = Jump | Kink,

    /// <summary>A smooth function may vary too fast to be seen, or be near a singularity.</summary>
    Steep = 4,
}

/// <summary>
/// Interval arithmetic: bounds on all values of an expression over a stretch of its variable.
/// This is how a pulse is found, however short it is.
/// </summary>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
/// <param name="Hazards">What may happen on the way.</param>
/// <param name="Degree">How many factors were multiplied. Very many can make a narrow peak out of gentle parts.</param>
internal readonly record struct Enclosure(double Low, double High, Hazards Hazards = Hazards.None, double Degree = 1)
{
    /// <summary>Sixteen points resolve exp, sin and tanh while their argument moves by no more than this.</summary>
    private const double GentleWidth = 4;

    private const double GentleDegree = 16;

    public double Width => High - Low;

    private bool IsPoint => Low == High;

    private bool IsZero => IsPoint && Low == 0;

    private bool NearsZero => !IsPoint && Math.Min(Math.Abs(Low), Math.Abs(High)) < Width / GentleWidth || CrossesZero;

    private bool CrossesZero => Low < 0 && High > 0;

    public static Enclosure Apply(Instruction instruction, Enclosure x, Enclosure y)
    {
        if (instruction.Operation == Operation.Multiply && (x.IsZero || y.IsZero))
        {
            return x.IsZero ? x : y;
        }

        var result = Bounds(instruction, x, y);
        double degree = result.IsPoint ? 0 : instruction.Operation switch
        {
            Operation.Multiply or Operation.Square => x.Degree + y.Degree,
            Operation.Power when y.IsPoint => x.Degree * Math.Max(1, Math.Abs(y.Low)),
            _ => Math.Max(x.Degree, y.Degree),
        };
        var ofDegree = degree > GentleDegree && LogWidth(result) > GentleWidth ? Hazards.Steep : Hazards.None;
        return result with { Hazards = result.Hazards | x.Hazards | y.Hazards | HazardsOf(instruction.Operation, x, y, result) | ofDegree, Degree = degree };
    }

    private static Enclosure Bounds(Instruction f, Enclosure x, Enclosure y) => f.Operation switch
    {
        _ when x.IsPoint && y.IsPoint => Corners(f, x, y),
        Operation.Sin => Wave(Corners(f, x, y), x, Math.PI / 2),
        Operation.Cos => Wave(Corners(f, x, y), x, 0),
        Operation.Log or Operation.Sqrt => Corners(f, x with { Low = Math.Max(x.Low, 0) }, y),
        Operation.Abs or Operation.Square when x.CrossesZero => Corners(f, x, y) with { Low = 0 },
        Operation.Divide when y.Low <= 0 && y.High >= 0 => Divide(x, y),
        Operation.Power => Power(f, x, y),
        Operation.Mod => Mod(x, y),
        _ => Corners(f, x, y),
    };

    private static Hazards HazardsOf(Operation operation, Enclosure x, Enclosure y, Enclosure result) => operation switch
    {
        Operation.Step or Operation.Sign or Operation.Floor when result.Width > 0 => Hazards.Jump,
        Operation.Abs when x.CrossesZero => Hazards.Kink,
        Operation.Min or Operation.Max when x.Low < y.High && y.Low < x.High => Hazards.Kink,
        Operation.Sin or Operation.Cos or Operation.Exp or Operation.Tanh when x.Width > GentleWidth && !result.IsPoint => Hazards.Steep,
        Operation.Log or Operation.Sqrt when x.NearsZero => Hazards.Steep,
        Operation.Divide when y.NearsZero => Hazards.Steep,
        Operation.Power when !IsPolynomial(y) && !result.IsPoint && (x.NearsZero || LogWidth(result) > GentleWidth) => Hazards.Steep,
        _ => Hazards.None,
    };

    private static bool IsPolynomial(Enclosure exponent) => exponent is { IsPoint: true, Low: >= 0 and <= 8 } && double.IsInteger(exponent.Low);

    private static double LogWidth(Enclosure x) => Math.Abs(Math.Log((Math.Abs(x.High) + 1e-300) / (Math.Abs(x.Low) + 1e-300)));

    /// <summary>The bounds of a function that is monotone in each argument.</summary>
    private static Enclosure Corners(Instruction f, Enclosure x, Enclosure y)
    {
        double a = f.Apply(x.Low, y.Low), b = f.Apply(x.High, y.High);
        var (c, d) = f.Arity == 2 ? (f.Apply(x.Low, y.High), f.Apply(x.High, y.Low)) : (a, b);
        return new(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));
    }

    private static Enclosure Wave(Enclosure ends, Enclosure x, double crest)
    {
        bool Passes(double phase) => Math.Floor((x.High - phase) / Math.Tau) >= Math.Ceiling((x.Low - phase) / Math.Tau);
        return new(Passes(crest + Math.PI) ? -1 : ends.Low, Passes(crest) ? 1 : ends.High);
    }

    private static Enclosure Divide(Enclosure x, Enclosure y) => y.CrossesZero
        ? new(double.NegativeInfinity, double.PositiveInfinity)
        : Corners(new(Operation.Divide), x, y.High > 0 ? new(0.0, y.High) : new(y.Low, -0.0));

    private static Enclosure Power(Instruction f, Enclosure x, Enclosure y)
    {
        if (!y.IsPoint || !double.IsInteger(y.Low))
        {
            return Corners(f, x with { Low = Math.Max(x.Low, 0) }, y);
        }

        var ends = Corners(f, x, y);
        return !x.CrossesZero ? ends
            : y.Low < 0 ? new(double.NegativeInfinity, double.PositiveInfinity)
            : ends with { Low = Math.Min(ends.Low, 0) };
    }

    private static Enclosure Mod(Enclosure x, Enclosure y)
    {
        var turns = Apply(new(Operation.Floor), Apply(new(Operation.Divide), x, y), y);
        return turns.IsPoint
            ? Apply(new(Operation.Subtract), x, Apply(new(Operation.Multiply), y, turns))
            : new(Math.Min(y.Low, 0), Math.Max(y.High, 0), turns.Hazards);
    }
}
