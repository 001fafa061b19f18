namespace FastTrr;

/// <summary>A way to get χₙ.</summary>
public enum Estimator
{
    /// <summary>The thermodynamic response relation. It needs only V, h and O.</summary>
    Trr,

    /// <summary>Finite differences of ⟨O⟩ in ε.</summary>
    Conventional,

    /// <summary>The equilibrium formula that weighs the microscopic path. It has no finite-ε bias.</summary>
    PathWeight,

    /// <summary>The solution of the master equation. It labels results and cannot be chosen for a run.</summary>
    Exact,
}
