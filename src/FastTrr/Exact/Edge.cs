namespace FastTrr.Exact;

/// <summary>One direction of a transition. A <see cref="RateLaw"/> gives its rate under the drive.</summary>
/// <param name="Target">The state that it enters.</param>
/// <param name="Rate">k, the rate in equilibrium.</param>
/// <param name="Tilt">a, the change of log k per unit of εh, at ε = 0.</param>
/// <param name="Entropy">w, which the jump adds to S′ per unit of h.</param>
internal readonly record struct Edge(int Target, double Rate, double Tilt, double Entropy);
