using FastTrr.Settings;

namespace FastTrr;

/// <summary>The harmonics of the responses against frequency: sampled, solved, or from recorded data.</summary>
public sealed class Spectrum
{
    internal Spectrum(IEnumerable<Harmonic> harmonics)
    {
        // Grouping keeps the order in which the curves first appear.
        var curves = harmonics.GroupBy(each => (each.Observable, each.Estimator, each.Order, each.Multiple));
        Harmonics = [.. curves.SelectMany(curve => curve.OrderBy(harmonic => harmonic.Omega))];
    }

    /// <summary>One for each observable, estimator, order, multiple of ω and frequency, in that order.</summary>
    public IReadOnlyList<Harmonic> Harmonics { get; }

    /// <summary>The time that the transient was given to die out. Null for an exact solution.</summary>
    public double? SettlingTime { get; internal init; }

    /// <summary>Whether frequencies are missing, because the work was interrupted.</summary>
    public bool IsPartial { get; internal init; }

    /// <summary>Reasons to doubt the numbers, each with what to change.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>How to get more, which casts no doubt.</summary>
    internal IReadOnlyList<string> Advice { get; init; } = [];

    /// <summary>The exact harmonics at enough frequencies for smooth lines, if its own are too few.</summary>
    internal IReadOnlyList<Harmonic> ExactCurves { get; init; } = [];

    /// <summary>The study that was run or solved, if any.</summary>
    internal Study? Study { get; init; }

    /// <summary>The study or experiment as TOML, where it is known without <see cref="Study"/>.</summary>
    internal string? Description { get; init; }

    /// <summary>The study's, unless they were read with the data.</summary>
    internal Units Units
    {
        get => field ?? Study?.Units ?? Units.None;
        set;
    }

    internal string? WhyNotExact { get; init; }

    /// <summary>Whether it was solved, and not sampled.</summary>
    internal bool IsExact => Harmonics[0].Estimator == Estimator.Exact;

    /// <summary>In rising order.</summary>
    internal double[] Omegas => [.. Harmonics.Select(harmonic => harmonic.Omega).Distinct().Order()];

    /// <summary>One χₙ⁽ᵏ⁾ at every frequency, in rising order.</summary>
    /// <exception cref="KeyNotFoundException">The spectrum has no such curve.</exception>
    public IReadOnlyList<Harmonic> GetCurve(string observable, Estimator estimator, int order, int multiple)
    {
        var wanted = (observable, estimator, order, multiple);
        Harmonic[] curve = [.. Harmonics.Where(h => (h.Observable, h.Estimator, h.Order, h.Multiple) == wanted)];
        if (curve.Length == 0)
        {
            throw new KeyNotFoundException(
                $"The spectrum has no {estimator} harmonic {multiple} of order {order} for '{observable}'.");
        }

        return curve;
    }
}
