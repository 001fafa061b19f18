using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.Protocols;
using FastTrr.Settings;
using FastTrr.Systems;

namespace FastTrr;

/// <summary>
/// A system, how it is driven, what is observed and how it is run. It is valid once built, and never changes.
/// </summary>
/// <remarks>Each kind of system adds its constructor in its own folder.</remarks>
public sealed partial class Study
{
    private EstimationPlan? plan;
    private RunSettings? completed;

    internal Study(ISystem system, Protocol protocol, RunSettings settings)
    {
        settings.Check();
        System = system;
        Protocol = protocol;
        Settings = settings;
        Drive = protocol.Resolve(settings.End);
        system.Validate(this);
    }

    /// <summary>h(t).</summary>
    public Protocol Protocol { get; }

    /// <summary>What to estimate.</summary>
    public RunSettings Settings { get; }

    internal ISystem System { get; }

    /// <summary>The settings with what was chosen for the user. These are stored, and compared.</summary>
    internal RunSettings Completed => completed ??= System.Complete(this);

    /// <summary>The parameters that the system's formulas and the protocol use.</summary>
    internal Parameters Parameters => System.Parameters.With(Protocol.Formula?.Parameters.All ?? []);

    internal Units Units { get; init; } = Units.None;

    /// <summary>h(t) over the study's time.</summary>
    internal Waveform Drive { get; }

    /// <summary>Whether O is measured from its mean. Null if that depends on how far the mean is from zero.</summary>
    internal bool? Centre => Settings.Centre ?? (System.CentresByDefault ? true : null);

    /// <summary>What is read off every response in each block, for a spectrum.</summary>
    internal IReadOnlyList<Projection> Projections { get; init; } = [];

    /// <summary>The setups and moments of a run. It is made on demand, since an exact solution needs none.</summary>
    internal EstimationPlan Plan => plan ??= EstimationPlan.For(
        Settings with { Centre = Centre }, System.Observables, System.CountGauges(Settings), Projections);

    /// <summary>The same system, drive and observables with other settings.</summary>
    /// <exception cref="InputException">A setting is out of range.</exception>
    public Study With(RunSettings settings) => new(System, Protocol, settings) { Units = Units };

    /// <summary>What was repaired in the input, and what is allowed but is probably a mistake.</summary>
    internal IEnumerable<Finding> Check() => System.CheckStudy(this);

    internal ICompiledSystem Compile() => System.Compile(this);

    /// <exception cref="InputException">The system has no master equation that could be solved.</exception>
    internal ExactProblem PoseExactProblem() => System.PoseExactProblem(this);
}
