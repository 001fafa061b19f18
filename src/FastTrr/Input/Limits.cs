namespace FastTrr.Input;

/// <summary>The largest inputs that are accepted. docs/limits.md lists the same numbers.</summary>
internal static class Limits
{
    public const int States = 1_000_000;
    public const int Transitions = 5_000_000;
    public const int Coordinates = 16_384;
    public const int CoordinateNames = 256;
    public const int Spins = 262_144;
    public const int Bonds = 2_000_000;
    public const int Observables = 1_000;
    public const int Order = 12;
    public const int Intervals = 100_000;
    public const long Samples = 1_000_000_000_000_000;
    public const int TimeSteps = 10_000_000;
    public const int FormulaLength = 10_000;
    public const int Nesting = 64;
    public const int ProtocolPieces = 200_000;
    public const int Threads = 4096;
    public const int Frequencies = 10_000;

    /// <summary>The spins whose states are all listed, for exact starts and the exact solver.</summary>
    public const int ExactSpins = 12;

    /// <summary>The jumps, or visits to sites, on one path.</summary>
    public const double Events = 1e11;

    /// <summary>The terms of all sums in one formula.</summary>
    public const int Terms = 2_000_000;

    /// <summary>The same with each term counted by its size, in numbers, names and operations.</summary>
    public const int Operations = 100_000_000;

    /// <summary>Numbers in one accumulator: its curves times the output times.</summary>
    public const int AccumulatedValues = 16_000_000;

    /// <summary>Of V or an observable. Larger ones could overflow in the squares of their moments.</summary>
    public const double Value = 1e50;

    /// <summary>The shortest pulse, as a share of the whole time, that the kernel's clock resolves.</summary>
    public const double ShortestPulse = 1e-6;

    /// <summary>The largest relative mismatch of detailed balance that is put down to rounding.</summary>
    public const double BalanceMismatch = 0.01;
}
