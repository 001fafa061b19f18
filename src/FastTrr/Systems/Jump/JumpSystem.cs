using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Statistics;
using FastTrr.Systems.Jump.Checks;
using static System.FormattableString;

namespace FastTrr.Systems.Jump;

/// <summary>A Markov jump network, with the values of V and of the observables in its states.</summary>
internal sealed class JumpSystem : ISystem
{
    public JumpSystem(Network network, IEnumerable<double> potential, IEnumerable<Observable> observables)
    {
        Network = network;
        Potential = [.. potential];
        Observed = [.. observables.DefaultIfEmpty(new Observable(PathColumns.Potential, Potential))];
        CheckValues(StudyKeys.Potential, Potential);
        Require.ObservableNames([.. Observed.Select(observable => observable.Name)]);
        foreach (var observable in Observed)
        {
            CheckValues(StudyKeys.Observable(observable.Name), observable.Values);
        }

        Equation = new MasterEquation
        {
            Equilibrium = network.Equilibrium,
            Links = network.Links,
            Edges = DrivenEdges(),
            Outgoing = network.Outgoing,
            Observables = [.. Observed.Select(observable => observable.Values)],
        };
        Observables = [.. Observed.Select(Summarise)];
    }

    public Network Network { get; }

    public IReadOnlyList<double> Potential { get; }

    public IReadOnlyList<Observable> Observed { get; }

    /// <summary>The network by numbers. The kernel's tables are built from it too.</summary>
    public MasterEquation Equation { get; }

    public string Description => $"{Network.States.Count} states";

    public IReadOnlyList<ObservableSummary> Observables { get; }

    /// <summary>The paper's estimator takes O as given, and stored checkpoints hold its sums.</summary>
    public bool CentresByDefault => false;

    public double QuickestTime =>
        1 / Equation.Mean([.. Enumerable.Range(0, Equation.States).Select(Equation.EscapeRate)]);

    public static JumpSystem Of(Study study) =>
        study.System as JumpSystem ?? throw new InvalidOperationException("The study is not of a jump network.");

    /// <summary>The largest |h w| or |h a| of one jump: the natural unit of S′.</summary>
    public double LargestKick(Study study) => study.Drive.Peak * Equation.LargestExponent();

    public void Validate(Study study)
    {
        if (study.Settings.BurnIn is not null)
        {
            throw InputException.At(StudyKeys.BurnIn, $"a network starts from its exact equilibrium; leave it out");
        }

        Require.ModerateFlux(LargestKick(study), study.Settings.Order);
    }

    public int CountGauges(RunSettings settings) => 0;

    public ICompiledSystem Compile(Study study) => new CompiledJumps(study);

    public ExactProblem PoseExactProblem(Study study) => new(Equation, study.Drive, study.Settings);

    public IEnumerable<Passage> Explain(Study study) => JumpExplanation.Of(this);

    public IEnumerable<Finding> CheckStudy(Study study) =>
    [
        .. RepairedBalance.Check(Network),
        .. NothingDriven.Check(LargestKick(study), otherCause: "no jump changes the potential or does work"),
        .. UnusualSplit.Check(Network),
    ];

    public IEnumerable<Finding> CheckRun(Study study, Welford totals) => WeakDrive.Check(study, LargestKick(study));

    public void Compare(ISystem other, Differences differences)
    {
        var second = (JumpSystem)other;
        differences.Compare(StudyKeys.Beta, Network.Beta, second.Network.Beta);
        differences.CompareLists(Network.StatesKey, Network.States, second.Network.States);
        differences.CompareLists(Network.TransitionsKey, Network.Transitions, second.Network.Transitions, Describe);
        differences.CompareLists(StudyKeys.Potential, Potential, second.Potential);
        if (differences.CompareLists(StudyKeys.Observables, Names(Observed), Names(second.Observed)))
        {
            return;
        }

        foreach (var (mine, theirs) in Observed.Zip(second.Observed))
        {
            if (differences.CompareLists(StudyKeys.Observable(mine.Name), mine.Values, theirs.Values))
            {
                return;
            }
        }
    }

    private static string[] Names(IEnumerable<Observable> observables) =>
        [.. observables.Select(observable => observable.Name)];

    private static string Describe(Transition transition)
    {
        var (from, to, rate, reverse, split, work) = transition;
        return Invariant($"{from} → {to} (rate {rate}, reverse {reverse}, split {split}, work {work})");
    }

    private ObservableSummary Summarise(Observable observable) =>
        new(observable.Name, Equation.Mean(observable.Values), Equation.Spread(observable.Values));

    /// <summary>Both directions of every transition, with w and a as in docs/method.md.</summary>
    private Edge[] DrivenEdges()
    {
        var edges = new Edge[2 * Network.Links.Length];
        for (int i = 0; i < Network.Links.Length; i++)
        {
            var link = Network.Links[i];
            var given = Network.Transitions[i];
            double w = Network.Beta * (Potential[link.To] - Potential[link.From] + given.Work);
            edges[Adjacency.Forward(i)] = new Edge(link.To, link.Rate, Tilt: given.Split * w, Entropy: w);
            edges[Adjacency.Backward(i)] =
                new Edge(link.From, link.Reverse, Tilt: -(1 - given.Split) * w, Entropy: -w);
        }

        return edges;
    }

    private void CheckValues(string key, IReadOnlyList<double> values)
    {
        if (values.Count != Network.States.Count)
        {
            throw InputException.At(key, $"has {values.Count} values for {Network.States.Count} states");
        }

        for (int i = 0; i < values.Count; i++)
        {
            if (double.IsNaN(values[i]) || Math.Abs(values[i]) > Limits.Value)
            {
                string state = Spelling.Quote(Network.States[i]);
                throw InputException.At(key, $"the value {values[i]} of state {state} is not finite, or beyond ±1e50");
            }
        }
    }
}
