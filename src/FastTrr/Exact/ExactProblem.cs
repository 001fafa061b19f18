using FastTrr.Protocols;

namespace FastTrr.Exact;

/// <summary>A master equation, the protocol that drives it, and the times and orders that are wanted.</summary>
internal sealed record ExactProblem(MasterEquation Equation, Waveform Drive, RunSettings Settings)
{
    /// <summary>The largest |h w| or |h a|: the natural unit of S′.</summary>
    public double LargestStep { get; } = Drive.Peak * Equation.LargestExponent();
}
