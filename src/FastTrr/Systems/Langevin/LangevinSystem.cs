using System.Collections.Concurrent;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.Sampling;
using FastTrr.Statistics;
using FastTrr.Systems.Langevin.Checks;
using FastTrr.Systems.Langevin.Equilibrium;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin;

/// <summary>A Langevin model with its equilibrium.</summary>
internal sealed class LangevinSystem : ISystem
{
    /// <summary>Choosing a step takes a trial run, and the runs of a sweep share the choice.</summary>
    private readonly ConcurrentDictionary<(Protocol, RunSettings), double> chosenSteps = [];

    public LangevinSystem(LangevinModel model)
    {
        Mechanics = new Mechanics(model);
        var start = new SearchStart(Mechanics);
        FormulaRules.RequirePeriodic(Mechanics, start);
        Equilibrium = Mechanics.Size == 1
            ? new BoltzmannTable(Mechanics, start)
            : new ChainEquilibrium(Mechanics, start);
        FormulaRules.RequireContinuous(Mechanics, Equilibrium.Points);
        Forces = ForceSurvey.Of(Mechanics, Equilibrium);
        RequireFiniteForces();
        Observables = WatchedQuantities.Summarise(Mechanics, Equilibrium.Watched);
    }

    public Mechanics Mechanics { get; }

    public ILangevinEquilibrium Equilibrium { get; }

    /// <summary>One for each coordinate.</summary>
    public ForceSizes[] Forces { get; }

    /// <summary>V in equilibrium.</summary>
    public Typical Potential => Equilibrium.Watched[WatchedQuantities.Potential].Typical;

    public string Description => Spelling.Count(Mechanics.Size, "coordinate");

    public IReadOnlyList<ObservableSummary> Observables { get; }

    public Parameters Parameters => Mechanics.Parameters;

    public bool CentresByDefault => true;

    public double QuickestTime => 1 / FastestRate(drive: 0);

    /// <summary>The fastest relaxation or oscillation of any coordinate, under a constant εh.</summary>
    public double FastestRate(double drive)
    {
        double RateOf(ForceSizes forces)
        {
            // The drive stiffens the system as its own forces do, and a circle confines as a spring would.
            double ofDrive = Mechanics.Beta * drive * drive * forces.PushSquared;
            double ofCircle = forces.Array.Period is { } period ? Math.Pow(Math.Tau / period, 2) / Mechanics.Beta : 0;
            double stiffness = forces.Stiffness + ofDrive + ofCircle;
            return forces.Array.Mass?[forces.Element] is { } mass
                ? Math.Max(Math.Sqrt(stiffness / mass), forces.Friction / mass)
                : stiffness / forces.Friction;
        }

        return Forces.Max(RateOf);
    }

    /// <summary>The usual size of S′: from the spread of V, and from the work that diffusion does.</summary>
    public double FluxSize(Study study)
    {
        double time = study.Settings.End;
        double workSquared = Forces.Sum(forces => 2 * time * forces.NonConservativeSquared / forces.Friction);
        return study.Drive.Peak * (Mechanics.Beta * Potential.Spread + Math.Sqrt(Mechanics.Beta * workSquared));
    }

    public void Validate(Study study) => Require.ModerateFlux(FluxSize(study), study.Settings.Order);

    public RunSettings Complete(Study study) => study.Settings with
    {
        TimeStep = study.Settings.TimeStep ?? ChooseStep(study),
        BurnIn = Equilibrium.BurnInFor(study.Settings),
    };

    public int CountGauges(RunSettings settings) => LangevinGauges.For(Observables.Count, settings).Count;

    public ICompiledSystem Compile(Study study) =>
        new CompiledLangevin(this, study, study.Completed.TimeStep!.Value, study.Completed.BurnIn);

    public ExactProblem PoseExactProblem(Study study) => DiffusionGrid.Pose(this, study);

    public IEnumerable<Passage> Explain(Study study) => LangevinExplanation.Of(this);

    public IEnumerable<Finding> CheckStudy(Study study) =>
    [
        .. NothingDriven.Check(FluxSize(study), otherCause: "there is neither a potential nor a force"),
        .. CoarseFloats.Check(this),
    ];

    public IEnumerable<Finding> CheckRun(Study study, Welford totals)
    {
        var gauges = LangevinGauges.For(Observables.Count, study.Settings).Start;
        string longerBurnIn = FormattableString.Invariant(
            $"Raise burn_in, which is {study.Completed.BurnIn}, and check that the energy confines every coordinate.");
        string againstDrift = Equilibrium.BurnIn is null
            ? "Shorten time_step."
            : "Shorten time_step, or raise burn_in.";
        return
        [
            .. gauges.Check(study.Plan, totals, Equilibrium.Watched, longerBurnIn, againstDrift),
            .. MeasuredStepBias.Check(study, totals),
        ];
    }

    public void Compare(ISystem other, Differences differences)
    {
        var second = ((LangevinSystem)other).Mechanics;
        differences.Compare(StudyKeys.Beta, Mechanics.Beta, second.Beta);
        differences.CompareLists(CoordinateArray.Key, Entries(Mechanics), Entries(second));
        if (!differences.CompareLists("the forces and observables", Keys(Mechanics), Keys(second)))
        {
            differences.CompareFormulas(Mechanics.Formulas, second.Formulas);
        }
    }

    private static string[] Entries(Mechanics mechanics) => [.. mechanics.Arrays.Select(array => array.Description)];

    private static string[] Keys(Mechanics mechanics) => [.. mechanics.Formulas.Select(formula => formula.Key)];

    private double ChooseStep(Study study)
    {
        var whatMatters = study.Settings with
        {
            Samples = 1,
            Seed = 0,
            Coupling = Coupling.Common,
            TargetError = null,
            BurnIn = null,
        };
        return chosenSteps.GetOrAdd((study.Protocol, whatMatters), _ => TimeStepChoice.For(this, study));
    }

    private void RequireFiniteForces()
    {
        if (!Forces.All(forces => double.IsFinite(forces.Stiffness)))
        {
            throw InputException.At(Mechanics.EnergyKey, $"its force is not finite at points of the equilibrium");
        }

        if (!Forces.All(forces => double.IsFinite(forces.PushSquared)))
        {
            throw InputException.At("perturbation", $"its force is not finite at points of the equilibrium");
        }
    }
}
