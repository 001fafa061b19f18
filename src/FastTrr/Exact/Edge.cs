namespace FastTrr.Exact;

/// <summary>One direction of a transition. Under the drive its rate is <c>Rate · exp(ε h Tilt)</c>.</summary>
/// <param name="Target">The state that it enters.</param>
/// <param name="Rate">k, the rate in equilibrium.</param>
/// <param name="Tilt">a, the change of log k per unit of εh.</param>
/// <param name="Entropy">w, which the jump adds to S′ per unit of h.</param>
internal readonly record struct Edge(int Target, double Rate, double Tilt, double Entropy);
