using FastTrr.Estimation;

namespace FastTrr.Spectra;

/// <summary>How one harmonic is read off a response over time.</summary>
/// <param name="Omega">The frequency of the drive.</param>
/// <param name="Multiple">k.</param>
/// <param name="Value">Gives the harmonic.</param>
/// <param name="Flaws">What may be wrong with it, besides noise and a finite ε.</param>
internal sealed record HarmonicFilter(double Omega, int Multiple, Projection Value, params Flaw[] Flaws)
{
    /// <summary>What a plan must accumulate for some filters.</summary>
    public static Projection[] ProjectionsOf(IEnumerable<HarmonicFilter> filters) =>
        [.. filters.SelectMany(filter => filter.Flaws.Select(flaw => flaw.Size).Prepend(filter.Value))];
}

/// <summary>A bias of a harmonic that the curve itself shows.</summary>
/// <param name="Size">Estimates the bias.</param>
/// <param name="Cause">A sentence, without its full stop.</param>
/// <param name="Remedy">What the user can do.</param>
internal sealed record Flaw(Projection Size, string Cause, string Remedy);
