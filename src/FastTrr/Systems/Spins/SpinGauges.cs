using FastTrr.Sampling;

namespace FastTrr.Systems.Spins;

/// <summary>Where a spin system's gauges lie, counted from the first of them.</summary>
internal readonly record struct SpinGauges(StartGauges Start)
{
    /// <summary>The share of the samples that start with M against the phase that was asked for.</summary>
    public int Escape => Start.Count;

    public int Count => Escape + 1;
}
