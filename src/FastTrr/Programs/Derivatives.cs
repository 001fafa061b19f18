using System.Diagnostics;
using FastTrr.Formulas;
using static FastTrr.Programs.Functions;

namespace FastTrr.Programs;

/// <summary>The derivative of each operation of a formula. At a kink it is finite, and a jump has none.</summary>
internal static class Derivatives
{
    /// <summary>With respect to x, where value = operation(x, y).</summary>
    public static Term ByFirst(Operation operation, Term x, Term y, Term value) => operation switch
    {
        Operation.Add or Operation.Subtract or Operation.Mod => 1,
        Operation.Negate => -1,
        Operation.Multiply => y,
        Operation.Divide => 1 / y,
        Operation.Square => 2 * x,
        Operation.Power => y * Power(x, y - 1),
        Operation.Sqrt => 0.5 / AboveZero(value),
        Operation.Exp => value,
        Operation.Log => 1 / x,
        Operation.Sin => Cos(x),
        Operation.Cos => -Sin(x),
        Operation.Tan => 1 + value * value,
        Operation.Atan => 1 / (1 + x * x),
        Operation.Atan2 => y / AboveZero(x * x + y * y),
        Operation.Sinh => Cosh(x),
        Operation.Cosh => Sinh(x),
        Operation.Tanh => 1 - value * value,
        Operation.Abs => Sign(x),
        Operation.Min => Step(y - x),
        Operation.Max => Step(x - y),
        Operation.Step or Operation.Sign or Operation.Floor => 0,
        _ => throw new UnreachableException(),
    };

    /// <summary>With respect to y. Zero for an operation that takes a single value.</summary>
    public static Term BySecond(Operation operation, Term x, Term y, Term value) => operation switch
    {
        Operation.Add => 1,
        Operation.Subtract => -1,
        Operation.Multiply => x,
        Operation.Divide => -value / y,
        Operation.Power => value * Log(x),
        Operation.Mod => -Floor(x / y),
        Operation.Atan2 => -x / AboveZero(x * x + y * y),
        Operation.Min => 1 - Step(y - x),
        Operation.Max => 1 - Step(x - y),
        _ => 0,
    };
}
