using System.Diagnostics;
using FastTrr.Formulas;

namespace FastTrr.Programs;

/// <summary>The operations of formulas, on terms. Where it can, each leaves a term's unit outside the floats.</summary>
internal static class Functions
{
    /// <summary>Higher powers go through exp and log.</summary>
    private const int HighestMultiplied = 64;

    /// <summary>Far below any float that matters beside 1, and yet its reciprocal can be squared.</summary>
    private const double Tiny = 1e-18;

    /// <summary>One that takes a single value is given it twice.</summary>
    public static Term Apply(Operation operation, Term x, Term y) => operation switch
    {
        _ when x.IsConstant && y.IsConstant => new Instruction(operation).Apply(x.Offset, y.Offset),
        Operation.Add => x + y,
        Operation.Subtract => x - y,
        Operation.Multiply => x * y,
        Operation.Divide => x / y,
        Operation.Negate => -x,
        Operation.Square => x * x,
        Operation.Power => Power(x, y),
        Operation.Sqrt => Sqrt(x),
        Operation.Exp => Exp(x),
        Operation.Log => Log(x),
        Operation.Sin => Sin(x),
        Operation.Cos => Cos(x),
        Operation.Tan => Sin(x) / Cos(x),
        Operation.Atan => Atan(x),
        Operation.Atan2 => Atan2(x, y),
        Operation.Sinh => Sinh(x),
        Operation.Cosh => Cosh(x),
        Operation.Tanh => Tanh(x),
        Operation.Abs => Abs(x),
        Operation.Sign => Sign(x),
        Operation.Step => Step(x),
        Operation.Floor => Floor(x),
        Operation.Mod => x - y * Floor(x / y),
        Operation.Min => Extreme(Primitive.Min, x, y),
        Operation.Max => Extreme(Primitive.Max, x, y),
        _ => throw new UnreachableException(),
    };

    public static Term Exp(Term x) => OfNumber(Primitive.Exp, Operation.Exp, x);

    public static Term Sin(Term x) => OfNumber(Primitive.Sin, Operation.Sin, x);

    public static Term Cos(Term x) => OfNumber(Primitive.Cos, Operation.Cos, x);

    public static Term Floor(Term x) => OfNumber(Primitive.Floor, Operation.Floor, x);

    public static Term Cosh(Term x) => (Exp(x) + Exp(-x)) / 2;

    /// <summary>The difference of two exponentials would lose the digits of a small x.</summary>
    public static Term Sinh(Term x) => Tanh(x) * Cosh(x);

    public static Term Sign(Term x) => Step(x) - Step(-x);

    public static Term Step(Term x)
    {
        var (unit, number) = Split(x);
        return unit == 0 ? 1 : OfNumber(Primitive.Step, Operation.Step, number);
    }

    public static Term Abs(Term x)
    {
        var (unit, number) = Split(x);
        return unit * OfNumber(Primitive.Abs, Operation.Abs, number);
    }

    public static Term Log(Term x)
    {
        var (unit, number) = Split(x);
        return Math.Log(unit) + OfNumber(Primitive.Log, Operation.Log, number);
    }

    public static Term Power(Term x, Term exponent)
    {
        if (!exponent.IsConstant)
        {
            return Exp(exponent * Log(x));
        }

        double power = exponent.Offset;
        if (double.IsInteger(2 * power) && Math.Abs(power) <= HighestMultiplied)
        {
            Term root = double.IsInteger(power) ? 1 : Sqrt(x);
            int whole = (int)Math.Floor(power);
            return root * WholePower(whole < 0 ? 1 / x : x, Math.Abs(whole));
        }

        var (unit, number) = Split(x);
        return Math.Pow(unit, power) * Exp(power * Log(number));
    }

    /// <summary>A power whose exponent varies, but is always whole, so that the base may be negative.</summary>
    public static Term PowerOfWhole(Term x, Term exponent)
    {
        Term size = Exp(exponent * Log(AboveZero(Abs(x))));
        Term signIfNegative = Sign(Cos(Math.PI * exponent));
        return size * (signIfNegative + Step(x) * (1 - signIfNegative));
    }

    /// <summary>A quantity that is never negative, made fit to divide by where it is zero.</summary>
    public static Term AboveZero(Term x)
    {
        if (x.Graph is not { } graph)
        {
            return x;
        }

        Term positive = x.WithPositiveFactor();
        return positive with { Node = graph.Apply(Primitive.Add, positive.Node, graph.Constant(Tiny)) };
    }

    /// <summary>The same angle, or any periodic quantity, within half a period of zero.</summary>
    public static Term Wrapped(Term x, double period) => x - period * Floor(x / period + 0.5);

    private static Term Tanh(Term x) => OfNumber(Primitive.Tanh, Operation.Tanh, x);

    private static Term Atan(Term x) => OfNumber(Primitive.Atan, Operation.Atan, x);

    private static Term Sqrt(Term x)
    {
        var (unit, number) = Split(x);
        return Math.Sqrt(unit) * OfNumber(Primitive.Sqrt, Operation.Sqrt, number);
    }

    private static Term Atan2(Term y, Term x)
    {
        // The angle in the right half plane, mirrored if the point lies in the left one.
        Term angle = Atan(y / AboveZero(Abs(x)));
        Term halfTurn = Math.PI * (2 * Step(y) - 1);
        return angle + (1 - Step(x)) * (halfTurn - 2 * angle);
    }

    private static Term Extreme(Primitive minOrMax, Term x, Term y)
    {
        Graph graph = (x.Graph ?? y.Graph)!;
        double unit = Math.Max(x.Size, y.Size);
        return new Term(0, unit, graph, graph.Apply(minOrMax, (x / unit).ToNode(graph), (y / unit).ToNode(graph)));
    }

    private static Term WholePower(Term x, int power)
    {
        if (power == 0)
        {
            return 1;
        }

        Term half = WholePower(x, power / 2);
        return int.IsEvenInteger(power) ? half * half : half * half * x;
    }

    /// <summary>A quantity as a positive unit times a pure number near 1.</summary>
    private static (double Unit, Term Number) Split(Term x)
    {
        if (x.IsConstant)
        {
            return (Math.Abs(x.Offset), x.Offset < 0 ? -1 : 1);
        }

        Term positive = x.WithPositiveFactor();
        return (positive.Factor, positive with { Factor = 1 });
    }

    /// <summary>A function whose argument is a pure number.</summary>
    private static Term OfNumber(Primitive primitive, Operation ofConstant, Term x) => x.Graph is { } graph
        ? new Term(0, 1, graph, graph.Apply(primitive, x.ToNode(graph)))
        : new Instruction(ofConstant).Apply(x.Offset, x.Offset);
}
