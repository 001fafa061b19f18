namespace FastTrr.Formulas;

/// <summary>
/// Bounds on all values of an expression over a stretch of its variable.
/// This is how a pulse is found, however short it is.
/// </summary>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
/// <param name="Hazards">What may happen on the way.</param>
/// <param name="Degree">How many factors were multiplied. Very many can make a narrow peak out of gentle parts.</param>
internal readonly record struct Enclosure(double Low, double High, Hazards Hazards = Hazards.None, double Degree = 1)
{
    public static Enclosure Unbounded => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => High - Low;

    public bool IsPoint => Low == High;

    public bool IsZero => IsPoint && Low == 0;

    public bool IsInteger => IsPoint && double.IsInteger(Low);

    /// <summary>Zero lies strictly between the bounds.</summary>
    public bool CrossesZero => Low < 0 && High > 0;

    /// <summary>Zero lies between the bounds, or is one of them.</summary>
    public bool ContainsZero => Low <= 0 && High >= 0;

    /// <summary>The part on which a logarithm, a root or a fractional power is defined.</summary>
    public Enclosure NonNegativePart => this with { Low = Math.Max(Low, 0) };

    public bool Overlaps(Enclosure other) => Low < other.High && other.Low < High;

    /// <summary>Whether any of these hazards may occur.</summary>
    public bool Risks(Hazards hazards) => (Hazards & hazards) != Hazards.None;
}
