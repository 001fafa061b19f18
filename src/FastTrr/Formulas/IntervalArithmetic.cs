namespace FastTrr.Formulas;

/// <summary>A formula's operations, applied to enclosures in place of numbers.</summary>
internal static class IntervalArithmetic
{
    /// <summary>Sixteen points resolve exp, sin and tanh while their argument moves by no more than this.</summary>
    private const double GentleWidth = 4;

    /// <summary>Sixteen points resolve a product of about as many gentle factors.</summary>
    private const double GentleDegree = 16;

    /// <summary>A whole power up to this one is a plain polynomial, with nothing singular at zero.</summary>
    private const double HighestPlainPower = 8;

    /// <summary>Keeps the ratio of two bounds finite when one is zero.</summary>
    private const double Tiny = 1e-300;

    /// <summary>Encloses an operation's value. One that takes a single value is given it twice.</summary>
    public static Enclosure Apply(Operation operation, Enclosure x, Enclosure y)
    {
        // Zero times anything is zero, so the other factor's hazards do not matter.
        if (operation == Operation.Multiply && (x.IsZero || y.IsZero))
        {
            return x.IsZero ? x : y;
        }

        Enclosure result = Bounds(operation, x, y);
        double degree = result.IsPoint ? 0 : DegreeOf(operation, x, y);
        Hazards hazards = result.Hazards | x.Hazards | y.Hazards | HazardsOf(operation, x, y, result);
        if (degree > GentleDegree && SpansManyScales(result))
        {
            hazards |= Hazards.Steep;
        }

        return result with { Hazards = hazards, Degree = degree };
    }

    private static Enclosure Bounds(Operation operation, Enclosure x, Enclosure y) => operation switch
    {
        _ when x.IsPoint && y.IsPoint => Corners(operation, x, y),
        Operation.Sin => Wave(operation, x, crest: Math.PI / 2),
        Operation.Cos => Wave(operation, x, crest: 0),
        Operation.Tan when PassesPoleOfTangent(x) => Enclosure.Unbounded,
        Operation.Cosh when x.CrossesZero => Corners(operation, x, y) with { Low = 1 },
        Operation.Atan2 when PassesCutOfAngle(x, y) => new Enclosure(-Math.PI, Math.PI, Hazards.Jump),
        Operation.Log or Operation.Sqrt => Corners(operation, x.NonNegativePart, y),
        Operation.Abs or Operation.Square when x.CrossesZero => Corners(operation, x, y) with { Low = 0 },
        Operation.Divide when y.ContainsZero => DivideAtPole(x, y),
        Operation.Power => Power(x, y),
        Operation.Mod => Mod(x, y),
        _ => Corners(operation, x, y),
    };

    /// <summary>The bounds of a function that is monotone in each argument.</summary>
    private static Enclosure Corners(Operation operation, Enclosure x, Enclosure y)
    {
        var function = new Instruction(operation);
        Enclosure diagonal = Between(function.Apply(x.Low, y.Low), function.Apply(x.High, y.High));
        if (function.Arity == 1)
        {
            return diagonal;
        }

        Enclosure across = Between(function.Apply(x.Low, y.High), function.Apply(x.High, y.Low));
        return new Enclosure(Math.Min(diagonal.Low, across.Low), Math.Max(diagonal.High, across.High));
    }

    private static Enclosure Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    /// <summary>A sine or cosine is bounded by its ends, unless a crest or a trough lies between them.</summary>
    private static Enclosure Wave(Operation wave, Enclosure x, double crest)
    {
        Enclosure ends = Corners(wave, x, x);
        double low = PassesPhase(x, crest + Math.PI) ? -1 : ends.Low;
        double high = PassesPhase(x, crest) ? 1 : ends.High;
        return new Enclosure(low, high);
    }

    private static bool PassesPhase(Enclosure angle, double phase)
    {
        double firstTurn = Math.Ceiling((angle.Low - phase) / Math.Tau);
        double lastTurn = Math.Floor((angle.High - phase) / Math.Tau);
        return lastTurn >= firstTurn;
    }

    private static bool PassesPoleOfTangent(Enclosure angle) =>
        PassesPhase(angle, Math.PI / 2) || PassesPhase(angle, -Math.PI / 2);

    /// <summary>
    /// atan2 jumps between π and −π where its first argument changes sign and its second is not positive.
    /// </summary>
    private static bool PassesCutOfAngle(Enclosure sine, Enclosure cosine) =>
        cosine.Low <= 0 && sine.Low < 0 && sine.High >= 0;

    private static Enclosure DivideAtPole(Enclosure x, Enclosure divisor)
    {
        if (divisor.CrossesZero)
        {
            return Enclosure.Unbounded;
        }

        // The sign of the zero decides which infinity the quotient reaches.
        Enclosure oneSided = divisor.High > 0 ? new Enclosure(0.0, divisor.High) : new Enclosure(divisor.Low, -0.0);
        return Corners(Operation.Divide, x, oneSided);
    }

    private static Enclosure Power(Enclosure x, Enclosure exponent)
    {
        if (!exponent.IsInteger)
        {
            return Corners(Operation.Power, x.NonNegativePart, exponent);
        }

        Enclosure ends = Corners(Operation.Power, x, exponent);
        if (!x.CrossesZero)
        {
            return ends;
        }

        return exponent.Low < 0 ? Enclosure.Unbounded : ends with { Low = Math.Min(ends.Low, 0) };
    }

    /// <summary>x − period·floor(x/period), which covers the whole period if the floor changes.</summary>
    private static Enclosure Mod(Enclosure x, Enclosure period)
    {
        Enclosure quotient = Apply(Operation.Divide, x, period);
        Enclosure turns = Apply(Operation.Floor, quotient, period);
        if (!turns.IsPoint)
        {
            return new Enclosure(Math.Min(period.Low, 0), Math.Max(period.High, 0), turns.Hazards);
        }

        return Apply(Operation.Subtract, x, Apply(Operation.Multiply, period, turns));
    }

    private static double DegreeOf(Operation operation, Enclosure x, Enclosure y) => operation switch
    {
        Operation.Multiply or Operation.Square => x.Degree + y.Degree,
        Operation.Power when y.IsPoint => x.Degree * Math.Max(1, Math.Abs(y.Low)),
        _ => Math.Max(x.Degree, y.Degree),
    };

    /// <summary>The hazards that an operation adds to those of its arguments.</summary>
    private static Hazards HazardsOf(Operation operation, Enclosure x, Enclosure y, Enclosure result) =>
        operation switch
        {
            Operation.Step or Operation.Sign or Operation.Floor when result.Width > 0 => Hazards.Jump,
            Operation.Abs when x.CrossesZero => Hazards.Kink,
            Operation.Min or Operation.Max when x.Overlaps(y) => Hazards.Kink,
            _ when IsSteep(operation, x, y, result) => Hazards.Steep,
            _ => Hazards.None,
        };

    private static bool IsSteep(Operation operation, Enclosure x, Enclosure y, Enclosure result) => operation switch
    {
        Operation.Sin or Operation.Cos or Operation.Exp or Operation.Tanh => x.Width > GentleWidth && !result.IsPoint,
        Operation.Sinh or Operation.Cosh => x.Width > GentleWidth,
        Operation.Tan => NearsZero(Wave(Operation.Cos, x, crest: 0)),
        Operation.Atan => x.Width > 1 && NearsZero(x),
        Operation.Atan2 => (NearsZero(x) || x.IsZero) && (NearsZero(y) || y.IsZero),
        Operation.Log or Operation.Sqrt => NearsZero(x),
        Operation.Divide => NearsZero(y),
        Operation.Power when IsPlainPower(y) || result.IsPoint => false,
        Operation.Power => NearsZero(x) || SpansManyScales(result),
        _ => false,
    };

    private static bool IsPlainPower(Enclosure exponent) =>
        exponent.IsInteger && exponent.Low is >= 0 and <= HighestPlainPower;

    /// <summary>Whether zero is close, compared with the width, so that a singularity there would be felt.</summary>
    private static bool NearsZero(Enclosure x)
    {
        double distance = Math.Min(Math.Abs(x.Low), Math.Abs(x.High));
        return x.CrossesZero || (!x.IsPoint && distance < x.Width / GentleWidth);
    }

    /// <summary>Whether the bounds differ in size by more than a gentle exponential would.</summary>
    private static bool SpansManyScales(Enclosure x)
    {
        double ratio = (Math.Abs(x.High) + Tiny) / (Math.Abs(x.Low) + Tiny);
        return Math.Abs(Math.Log(ratio)) > GentleWidth;
    }
}
