using System.Runtime.CompilerServices;

namespace FastTrr.Formulas;

/// <summary>Leaves come first, then operations on one value, then from <see cref="Add"/> those on two.</summary>
internal enum Operation
{
    Number, Variable,
    Negate, Square, Sin, Cos, Tan, Atan, Exp, Log, Sqrt, Sinh, Cosh, Tanh, Abs, Sign, Floor, Step,
    Add, Subtract, Multiply, Divide, Power, Mod, Min, Max, Atan2,
}

/// <summary>One step of a formula in postfix order. A leaf carries its number or its variable's index.</summary>
internal readonly record struct Instruction(Operation Operation, double Number = 0, int Variable = 0)
{
    /// <summary>How many values the operation takes from the stack.</summary>
    public int Arity
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Operation switch
        {
            >= Operation.Add => 2,
            >= Operation.Negate => 1,
            _ => 0,
        };
    }

    public static Instruction Constant(double number) => new(Operation.Number, number);

    /// <summary>The operation's value. One that takes a single value ignores <paramref name="y"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(double x, double y) => Operation switch
    {
        Operation.Negate => -x,
        Operation.Square => x * x,
        Operation.Sin => Math.Sin(x),
        Operation.Cos => Math.Cos(x),
        Operation.Tan => Math.Tan(x),
        Operation.Atan => Math.Atan(x),
        Operation.Exp => Math.Exp(x),
        Operation.Log => Math.Log(x),
        Operation.Sqrt => Math.Sqrt(x),
        Operation.Sinh => Math.Sinh(x),
        Operation.Cosh => Math.Cosh(x),
        Operation.Tanh => Math.Tanh(x),
        Operation.Abs => Math.Abs(x),
        Operation.Sign => Sign(x),
        Operation.Floor => Math.Floor(x),
        Operation.Step => Step(x),
        Operation.Add => x + y,
        Operation.Subtract => x - y,

        // Zero wins over ∞ and NaN, so that step(t - 1) switches off a factor that makes no sense before t = 1.
        Operation.Multiply => x == 0 || y == 0 ? 0 : x * y,
        Operation.Divide => x / y,
        Operation.Power => Math.Pow(x, y),
        Operation.Mod => x - y * Math.Floor(x / y),
        Operation.Min => Math.Min(x, y),
        Operation.Max => Math.Max(x, y),
        Operation.Atan2 => Math.Atan2(x, y),
        _ => Number,
    };

    /// <summary>Passes NaN on, where <see cref="Math.Sign(double)"/> would throw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sign(double x) => x switch
    {
        > 0 => 1,
        < 0 => -1,
        _ => x,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Step(double x) => x switch
    {
        >= 0 => 1,
        < 0 => 0,
        _ => x,
    };
}
