namespace FastTrr;

/// <summary>How the setups of one sample relate.</summary>
public enum Coupling
{
    /// <summary>They share their random numbers, so that most of the noise cancels in differences.</summary>
    Common,

    /// <summary>Each has its own random numbers, as separate experiments do.</summary>
    Independent,
}
