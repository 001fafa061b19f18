using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Kernel;

/// <summary>Where a setup's paths, their noise and the protocol lie in memory, and in which units.</summary>
internal sealed class PathRows
{
    /// <summary>The numbers that the protocol has for each step.</summary>
    public const int ScalarsPerStep = 2;

    public PathRows(LangevinSystem system, Study study)
    {
        var mechanics = system.Mechanics;
        var plan = study.Plan;
        double peak = study.Drive.Peak > 0 ? study.Drive.Peak : 1;

        var state = new RowLayout(Bank.State);
        Position = state.AddPositions(mechanics, system.Equilibrium.Positions);
        Velocity = mechanics.HasInertia
            ? [.. mechanics.Arrays.Select(array => state.Add(array.Count, VelocityUnit(array, mechanics.Beta)))]
            : [];
        Epsilon = state.AddUniform(study.Settings.Epsilon);
        Observed = new ObservedRows(state, plan, system.Observables, system.FluxSize(study));
        double entropyUnit = Observed.Entropy.Unit;
        EarlierFlux = state.Add(1, entropyUnit);
        int terms = plan.LogWeightTerms;
        LogWeight = [.. Enumerable.Range(1, terms).Select(power => state.Add(1, Math.Pow(entropyUnit, power)))];
        Potential = state.Add(1, system.Potential.UnitFrom(system.Potential.Origin), system.Potential.Origin);
        StateRows = state.Count;

        var noise = new RowLayout(Bank.Noise);
        Noise = noise.AddNoise(mechanics);
        bool needsDivergence = terms > 0 && !mechanics.HasInertia && !mechanics.PushIsUniform;
        ProbeNoise = needsDivergence ? noise.AddNoise(mechanics) : null;
        NoiseRows = noise.Count;

        var scalars = new RowLayout(Bank.Scalars);
        Drive = scalars.Add(1, peak);
        DriveChange = scalars.Add(1, peak);
    }

    public int StateRows { get; }

    public int NoiseRows { get; }

    public Rows[] Position { get; }

    /// <summary>Empty if the motion is overdamped.</summary>
    public Rows[] Velocity { get; }

    /// <summary>The setup's ε.</summary>
    public Rows Epsilon { get; }

    /// <summary>
    /// S′ less β h̄ V at the present position. Summing h̄ ΔV by parts leaves −V Δh̄ at the start of each step,
    /// so no step needs V at both of its ends.
    /// </summary>
    public Rows EarlierFlux { get; }

    /// <summary>The coefficients of ε, ε², … in the log weight L of an undriven path.</summary>
    public Rows[] LogWeight { get; }

    public ObservedRows Observed { get; }

    /// <summary>V at the last output time.</summary>
    public Rows Potential { get; }

    /// <summary>A step's standard normal numbers ξ.</summary>
    public Rows[] Noise { get; }

    /// <summary>Further ones, whose signs give the direction in which the push's divergence is probed.</summary>
    public Rows[]? ProbeNoise { get; }

    /// <summary>h̄, the mean of h over the step.</summary>
    public Rows Drive { get; }

    /// <summary>h̄ less that of the step before.</summary>
    public Rows DriveChange { get; }

    private static double VelocityUnit(CoordinateArray array, double beta) =>
        Scale.UnitFor(1 / Math.Sqrt(beta * array.Mass!.Min()));
}
