using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.Sampling;
using FastTrr.Settings;
using FastTrr.Statistics;
using FastTrr.Systems.Spins.Checks;
using FastTrr.Systems.Spins.Equilibrium;
using FastTrr.Systems.Spins.Kernel;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins;

/// <summary>A spin model with its equilibrium.</summary>
internal sealed class SpinSystem : ISystem
{
    public SpinSystem(SpinModel model)
    {
        Magnet = new Magnet(model);
        Tables = new SpinTables(Magnet);
        Equilibrium = Magnet.Size <= Limits.ExactSpins ? new StateTable(Magnet) : new SpinPilot(Magnet, Tables);
        Observables = WatchedQuantities.Summarise(Magnet, Equilibrium.Watched);
        Gauges = new SpinGauges(new StartGauges(Equilibrium.Watched.Count, Observables.Count));
    }

    public Magnet Magnet { get; }

    public SpinTables Tables { get; }

    public ISpinEquilibrium Equilibrium { get; }

    public SpinGauges Gauges { get; }

    public string Description => Spelling.Count(Magnet.Size, "spin");

    public IReadOnlyList<ObservableSummary> Observables { get; }

    public Parameters Parameters => Magnet.Parameters;

    public bool CentresByDefault => true;

    /// <summary>A free spin relaxes in this time, which is the unit.</summary>
    public double QuickestTime => 1;

    /// <summary>The usual size of S′: from the spread of V, or from one flip if the spins hardly ever move.</summary>
    public double FluxSize(Study study)
    {
        double ofSpread = Magnet.Graph.Beta * Equilibrium.Watched[WatchedQuantities.Potential].Typical.Spread;
        return study.Drive.Peak * Math.Max(ofSpread, Magnet.LargestFlip);
    }

    public void Validate(Study study)
    {
        var run = study.Settings;
        if (run.TimeStep is not null)
        {
            throw InputException.At(TimeSteps.Key, $"spins flip in continuous time; leave it out");
        }

        RequireFewEnoughVisits(StudyKeys.End, run.End);
        RequireFewEnoughVisits(StudyKeys.BurnIn, run.BurnIn ?? 0);
        Require.ModerateFlux(FluxSize(study), run.Order);
    }

    public RunSettings Complete(Study study) => study.Settings with { BurnIn = Equilibrium.BurnInFor(study.Settings) };

    public int CountGauges(RunSettings settings) => Gauges.Count;

    public ICompiledSystem Compile(Study study) => new CompiledSpins(this, study);

    public ExactProblem PoseExactProblem(Study study)
    {
        if (Equilibrium is not StateTable table)
        {
            throw InputException.Because(
                $"the exact solver takes up to {Limits.ExactSpins} spins, and this system has {Magnet.Size:N0}");
        }

        return new ExactProblem(table.Equation(), study.Drive, study.Settings);
    }

    public IEnumerable<Passage> Explain(Study study) => SpinExplanation.Of(this);

    public IEnumerable<Finding> CheckStudy(Study study) =>
    [
        .. NothingDriven.Check(FluxSize(study), otherCause: "no flip changes the potential"),
        .. StartChecks.BeforeRun(this, study),
    ];

    public IEnumerable<Finding> CheckRun(Study study, Welford totals) =>
    [
        .. StartChecks.AfterRun(this, study, totals),
        .. WeakDrive.Check(study, largestKick: study.Drive.Peak * Magnet.LargestFlip),
    ];

    public void Compare(ISystem other, Differences differences)
    {
        var second = ((SpinSystem)other).Magnet;
        CompareGraphs(Magnet.Graph, second.Graph, differences);
        differences.Compare(Magnet.StartKey, Describe(Magnet.Start), Describe(second.Start));
        differences.CompareFormulas([Magnet.Potential], [second.Potential]);
        if (!differences.CompareLists(StudyKeys.Observables, Magnet.ObservableNames, second.ObservableNames))
        {
            differences.CompareFormulas(Magnet.Observables, second.Observables);
        }
    }

    private static void CompareGraphs(SpinGraph first, SpinGraph second, Differences differences)
    {
        differences.Compare(StudyKeys.Beta, first.Beta, second.Beta);
        if (differences.Compare(LatticeSpins.Key, Describe(first.Lattice), Describe(second.Lattice)))
        {
            return;
        }

        if (first.Lattice is null)
        {
            CompareBonds(first.Bonds, second.Bonds, differences);
        }

        differences.Compare(SpinGraph.CouplingKey, first.Lattice?.Coupling, second.Lattice?.Coupling);
        differences.CompareLists(SpinGraph.FieldKey, first.Fields, second.Fields);
    }

    private static void CompareBonds(Bond[] first, Bond[] second, Differences differences)
    {
        static string[] Sites(Bond[] bonds) => Array.ConvertAll(bonds, bond => $"{bond.From} – {bond.To}");
        static double[] Couplings(Bond[] bonds) => Array.ConvertAll(bonds, bond => bond.Coupling);

        if (!differences.CompareLists(SpinGraph.BondsKey, Sites(first), Sites(second)))
        {
            differences.CompareLists($"the couplings of {SpinGraph.BondsKey}", Couplings(first), Couplings(second));
        }
    }

    private static string? Describe(SpinStart? start) => start is { } phase ? Keyword.Of(phase) : null;

    private static string? Describe(Lattice? lattice) =>
        lattice is null ? null : $"[{string.Join(", ", lattice.Sides)}] ({(lattice.IsPeriodic ? "periodic" : "open")})";

    private void RequireFewEnoughVisits(string key, double time)
    {
        double visits = time * Magnet.Size;
        if (visits > Limits.Events)
        {
            throw InputException.At(key, $"takes {visits:g2} visits to sites, over the limit of {Limits.Events:0e0}");
        }
    }
}
