using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// The layout of a <see cref="StartPool{V, TSlots}"/>, which has a row for each quantity:
/// where a waiting sample's quantities lie, counted from its place in the first row.
/// </summary>
internal static class Pooled
{
    /// <summary>The samples that are drawn at a time.</summary>
    public const int Batch = 512;

    /// <summary>The room in each row: what is left of the last batch, a new one, and a vector to spare.</summary>
    public const int Length = Lanes.Count + Batch + Wide.MostLanes;

    /// <summary>The ticks until the sample's first event.</summary>
    public const int Wait = 0;

    /// <summary>The handle of its starting state.</summary>
    public const int State = Length;

    /// <summary>Λ of that state.</summary>
    public const int ClockRate = 2 * Length;

    /// <summary>The first channel's value in that state. Channel c is at Observed + c·Length.</summary>
    public const int Observed = 3 * Length;
}
