using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Where a waiting sample's quantities lie, counted from its place in the <see cref="StartPool{V, TSlots}"/>.</summary>
internal static class Pooled
{
    /// <summary>The samples that are drawn at a time.</summary>
    public const int Batch = 512;

    /// <summary>The room for each quantity: what is left of the last batch, a new one, and a vector to spare.</summary>
    public const int Length = Lanes.Count + Batch + Wide.MostLanes;

    /// <summary>Channel c is at Observed + c·Length.</summary>
    public const int Wait = 0, State = Length, Rate = 2 * Length, Observed = 3 * Length;
}
