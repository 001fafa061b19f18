using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.Statistics;

namespace FastTrr.Systems;

/// <summary>
/// What a kind of system provides: its dynamics, its perturbation and its observables. This is the only way in
/// which the rest of the program reaches a kind. A system is valid once built, and never changes.
/// </summary>
internal interface ISystem
{
    /// <summary>Its size in a few words, such as "4 states".</summary>
    string Description { get; }

    IReadOnlyList<ObservableSummary> Observables { get; }

    /// <summary>The parameters that its formulas use, if it keeps any formulas.</summary>
    Parameters Parameters => Parameters.None;

    /// <summary>
    /// Whether O is measured from its mean when <c>run.centre</c> is not set. If not, only a large offset is removed.
    /// </summary>
    bool CentresByDefault { get; }

    /// <summary>
    /// About the shortest time in which its state changes, such as the mean time between jumps. A spectrum, which has
    /// no end to go by, looks for the settling time from there upwards.
    /// </summary>
    double QuickestTime { get; }

    /// <summary>Throws an input error if the system does not fit a study's protocol or settings.</summary>
    void Validate(Study study);

    /// <summary>
    /// A study's settings with what the kind chooses for the user, such as a time step. The choice must not depend
    /// on the seed, the number of samples or the machine, or runs would not merge.
    /// </summary>
    RunSettings Complete(Study study) => study.Settings;

    /// <summary>How many numbers its samplers measure in each block for <see cref="CheckRun"/>.</summary>
    int CountGauges(RunSettings settings);

    /// <summary>Prepares the sampling of a study, and finds every fault that only a simulation has.</summary>
    ICompiledSystem Compile(Study study);

    /// <summary>The master equation, for the exact solver.</summary>
    /// <exception cref="InputException">The system has none, or too large a one. The message says why.</exception>
    ExactProblem PoseExactProblem(Study study);

    /// <summary>The system as it was understood, with whatever was chosen for it, for <c>fasttrr check</c>.</summary>
    IEnumerable<Passage> Explain(Study study);

    /// <summary>What was repaired in the input, and what is allowed but is probably a mistake.</summary>
    IEnumerable<Finding> CheckStudy(Study study);

    /// <summary>The kind's own reasons to doubt a run, beside the checks that all kinds share.</summary>
    IEnumerable<Finding> CheckRun(Study study, Welford totals);

    /// <summary>Notes what differs from another system, which is of the same kind.</summary>
    void Compare(ISystem other, Differences differences);
}
