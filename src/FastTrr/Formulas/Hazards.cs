namespace FastTrr.Formulas;

/// <summary>What sample points alone could miss in a stretch of a formula.</summary>
[Flags]
internal enum Hazards
{
    None = 0,

    /// <summary>A piecewise function may jump.</summary>
    Jump = 1,

    /// <summary>A continuous piecewise function may change its branch.</summary>
    Kink = 2,

    /// <summary>Either way of changing the branch.</summary>
    Switch = Jump | Kink,

    /// <summary>A smooth function may vary too fast to be seen, or be near a singularity.</summary>
    Steep = 4,
}
