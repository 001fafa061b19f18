using FastTrr.Protocols;

namespace FastTrr.Exact;

/// <summary>A master equation, the protocol that drives it, and the times and orders that are wanted.</summary>
internal sealed record ExactProblem(MasterEquation Equation, Waveform Drive, RunSettings Settings)
{
    /// <summary>
    /// Where the states are the cells of a grid: the same problem on cells twice as wide.
    /// The solver then extrapolates to cells of no width.
    /// </summary>
    public ExactProblem? Coarser { get; init; }

    /// <summary>Is told after each step which share of the study's time has been integrated.</summary>
    public Action<double>? ReportShareDone { get; init; }

    /// <summary>The largest |h w| or |h a| of one jump: the natural unit of S′.</summary>
    public double LargestKick { get; } = Drive.Peak * Equation.LargestExponent();
}
