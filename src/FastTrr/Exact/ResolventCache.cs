namespace FastTrr.Exact;

/// <summary>Keeps the latest factorisations, since steps of the same length and like rates can share one.</summary>
internal sealed class ResolventCache(
    ExactProblem problem,
    Hierarchy hierarchy,
    Elimination pattern,
    CancellationToken cancellation)
{
    /// <summary>A factorisation serves while no log rate has moved by more than about this.</summary>
    private const double RateDrift = 0.05;

    /// <summary>Steps whose lengths differ by less than this share differ only by rounding.</summary>
    private const double SameLength = 1e-9;

    /// <summary>The entries of all kept factorisations together, which take 128 bytes each.</summary>
    private const long MostEntries = 1_000_000;

    /// <summary>However small they are, the search through them must stay short.</summary>
    private const long MostKept = 32;

    private readonly long capacity = Math.Clamp(MostEntries / (pattern.Entries + pattern.Order.Length), 1, MostKept);
    private readonly double logRatePerDrive = hierarchy.Strength / Math.Max(problem.Drive.Peak, double.Epsilon);

    /// <summary>The oldest comes first.</summary>
    private readonly Queue<Factorisation> kept = [];

    /// <summary>The resolvent for a step of this length, with the rates at or near the drive h.</summary>
    public Resolvent For(double length, double h)
    {
        foreach (var candidate in kept)
        {
            bool hasSameLength = Math.Abs(candidate.Length / length - 1) < SameLength;
            bool hasLikeRates = Math.Abs(candidate.Drive - h) * logRatePerDrive <= RateDrift;
            if (hasSameLength && hasLikeRates)
            {
                return candidate.Resolvent;
            }
        }

        if (kept.Count >= capacity)
        {
            kept.Dequeue();
        }

        var shift = Radau.Instance.Eigenvalues * (1 / length);
        var resolvent = new Resolvent(
            problem.Equation, pattern, edge => hierarchy.Rate(edge, h), _ => shift, cancellation);
        kept.Enqueue(new Factorisation(length, h, resolvent));
        return resolvent;
    }

    /// <summary>A resolvent, and the step that it was made for.</summary>
    private readonly record struct Factorisation(double Length, double Drive, Resolvent Resolvent);
}
