namespace FastTrr.Systems.Jump.Tables;

/// <summary>Four neighbouring floats, which one lane reads or adds at once.</summary>
internal static class Quad
{
    public const int Floats = 4;

    /// <summary>A shift left by this turns a quad's index into the offset of its first float.</summary>
    public const int IndexToOffset = 2;

    /// <summary>A count of floats, rounded up to whole quads.</summary>
    public static int RoundUp(int floats) => (floats + Floats - 1) / Floats * Floats;
}
