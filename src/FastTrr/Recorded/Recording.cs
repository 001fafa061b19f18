namespace FastTrr;

/// <summary>
/// The recorded trajectories of one setup. Each array has a row per trajectory and a column per time.
/// </summary>
/// <param name="epsilon">The strength of the drive.</param>
/// <param name="potential">V. The energy under the drive is U − εh(t)V.</param>
/// <param name="observables">
/// The observables by name. With none, V is observed under the name <c>potential</c>.
/// </param>
public sealed class Recording(
    double epsilon,
    double[,] potential,
    IReadOnlyDictionary<string, double[,]>? observables = null)
{
    internal double Epsilon => epsilon;

    internal double[,] Potential => potential;

    internal IReadOnlyDictionary<string, double[,]> Observables { get; } =
        observables is { Count: > 0 } ? observables : new Dictionary<string, double[,]> { ["potential"] = potential };
}
