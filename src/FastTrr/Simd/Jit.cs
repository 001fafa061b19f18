using System.Runtime.CompilerServices;

namespace FastTrr.Simd;

/// <summary>Short names for how the JIT is to treat a method.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A hot loop: optimised at its first call, and with an inlining budget of its own.</summary>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
