using FastTrr.Input;
using FastTrr.Programs;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// The rows that the kernel fills for each setup. Programs read them as their bank of noise, since spins have none.
/// </summary>
internal static class SumRows
{
    /// <summary>S′.</summary>
    public const int Entropy = 0;

    public const int Magnetisation = 1;

    public const int Energy = 2;

    /// <summary>The first of the coefficients of ε, ε², … in the log weight L. Only ε = 0 has them.</summary>
    public const int LogWeight = 3;

    public const int Count = LogWeight + Limits.Order - 1;

    /// <summary>One of them, for a program to read.</summary>
    public static Rows InUnitsOf(double unit, int row) => new(Bank.Noise, row, count: 1) { Unit = unit };
}

/// <summary>Where one bundle's lanes lie in the <see cref="SumRows"/> of some setups.</summary>
internal readonly unsafe struct SumPointer(float* first, int rowLength)
{
    public float* this[int setup, int row] => first + (setup * SumRows.Count + row) * rowLength;
}
