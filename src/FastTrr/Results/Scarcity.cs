namespace FastTrr.Results;

/// <summary>Why an error bar is not to be trusted at one time, from the mildest reason to the gravest.</summary>
internal enum Scarcity : byte
{
    /// <summary>Enough has happened.</summary>
    None,

    /// <summary>A few samples carry the error bar.</summary>
    HeavyTail,

    /// <summary>A kind of event that the estimate rests on has happened hardly at all.</summary>
    NoEvents,

    /// <summary>The states in which the observable varies were not visited.</summary>
    Unvisited,
}
