namespace FastTrr;

/// <summary>The ordered phase in which a magnet is to stay.</summary>
public enum SpinStart
{
    /// <summary>The one that is reached from all spins at +1.</summary>
    Up,

    /// <summary>The one that is reached from all spins at −1.</summary>
    Down,
}
