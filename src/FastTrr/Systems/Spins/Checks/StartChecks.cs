using FastTrr.Input;
using FastTrr.Statistics;
using FastTrr.Systems.Spins.Equilibrium;
using FastTrr.Systems.Spins.Model;
using static System.FormattableString;

namespace FastTrr.Systems.Spins.Checks;

/// <summary>Notices samples that do not start in equilibrium, or not in the phase that was asked for.</summary>
internal static class StartChecks
{
    /// <summary>In standard deviations. An M that far from zero does not change its sign by fluctuating.</summary>
    private const double FarFromZero = 5;

    /// <summary>Samples in the other phase move a response by about their share, which may be this much.</summary>
    private const double FewEscapes = 1e-3;

    public static IEnumerable<Finding> BeforeRun(SpinSystem system, Study study)
    {
        if (system.Magnet.Start is not null && system.Equilibrium.BurnIn is null)
        {
            yield return new Finding(
                $"system.start is not used: up to {Limits.ExactSpins} spins start from their exact equilibrium, "
                + "with both signs of M.");
        }

        if (PhasesStayApart(system, study))
        {
            yield return new Finding(
                "The magnet is ordered: chains that began up and down never met, so the samples mix the two phases "
                + "with arbitrary weights.",
                Remedy: "Set system.start to \"up\" or \"down\" to stay in one phase.");
        }
    }

    public static IEnumerable<Finding> AfterRun(SpinSystem system, Study study, Welford totals)
    {
        if (study.Completed.BurnIn is not { } burnIn || PhasesStayApart(system, study))
        {
            return [];
        }

        var gauges = system.Gauges;
        int first = study.Plan.Layout.Gauges.Start.Value;
        string remedy = Invariant($"Raise burn_in, which is {burnIn}. {LastResort(system.Magnet)}");
        return
        [
            .. gauges.Start.Check(study.Plan, totals, system.Equilibrium.Watched, remedy, againstDrift: remedy),
            .. CheckEscapes(system, share: totals.Means[first + gauges.Escape]),
        ];
    }

    private static string LastResort(Magnet magnet) => magnet is { Start: null, Graph.IsMostlyFerromagnetic: true }
        ? "If the magnet is ordered, set system.start to \"up\" or \"down\" to stay in one phase."
        : "If that does not help, the spins are frozen, as in a glass: take a higher temperature or fewer spins. "
            + "An ordered antiferromagnet needs a staggered system.field.";

    /// <summary>A longer burn-in than the pilot's may yet bring them together, which the run then measures.</summary>
    private static bool PhasesStayApart(SpinSystem system, Study study) =>
        system.Equilibrium is SpinPilot { IsOrdered: true } pilot && study.Completed.BurnIn <= pilot.BurnIn;

    private static IEnumerable<Finding> CheckEscapes(SpinSystem system, double share)
    {
        var (mean, spread) = system.Equilibrium.Watched[Magnet.WatchedMagnetisation].Typical;
        if (Math.Abs(mean) > FarFromZero * spread && share > FewEscapes)
        {
            yield return new Finding(
                Invariant($"The magnet leaves the phase of system.start: {100 * share:0.#}% of the samples ")
                + "start with M of the other sign.",
                Remedy: "To keep it there, take more spins, a lower temperature or a field that favours the phase.");
        }
    }
}
