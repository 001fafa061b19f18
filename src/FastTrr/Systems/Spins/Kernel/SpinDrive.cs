using FastTrr.Protocols;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>What the kernel needs of a study, beside its magnet.</summary>
/// <param name="Waveform">h(t), times the magnet's largest flip in the unit of S′. Null if nothing is driven.</param>
/// <param name="Setups">The most setups that run together, with ε = 0 always among them.</param>
/// <param name="WeightTerms">The powers of ε that the log weight of an undriven path needs.</param>
internal sealed record SpinDrive(Waveform? Waveform, int Setups, int WeightTerms)
{
    public static SpinDrive None { get; } = new(Waveform: null, Setups: 1, WeightTerms: 0);
}
