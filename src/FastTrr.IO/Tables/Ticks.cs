namespace FastTrr.IO.Tables;

/// <summary>The unit in which a file counts a duration or a timestamp.</summary>
/// <param name="Symbol">Such as ms.</param>
/// <param name="PerSecond">How many make a second.</param>
internal sealed record Ticks(string Symbol, double PerSecond)
{
    public static Ticks Days { get; } = new("d", 1.0 / TimeSpan.SecondsPerDay);

    public static Ticks Seconds { get; } = new("s", 1);

    public static Ticks Milliseconds { get; } = new("ms", 1e3);

    public static Ticks Microseconds { get; } = new("µs", 1e6);

    public static Ticks Nanoseconds { get; } = new("ns", 1e9);

    /// <summary>Whether they count from a date that has nothing to do with the experiment.</summary>
    public bool AreTimestamps { get; init; }
}
