using System.Runtime.CompilerServices;
using FastTrr.Programs;
using FastTrr.Settings;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Langevin.Kernel;

/// <summary>One thread's paths, with a sample in each lane, in setups that share their start and noise.</summary>
internal sealed unsafe class LangevinLanes
{
    private readonly CompiledLangevin compiled;
    private readonly PathRows rows;
    private readonly Scheme scheme;
    private readonly BrownianPath noise;
    private readonly Routine start;
    private readonly Routine? onset;
    private readonly Setup[] setups;
    private int lanes;
    private int stepsTaken;

    /// <param name="compiled">The study.</param>
    /// <param name="vectorWidth">In bits.</param>
    /// <param name="inHalfSteps">Whether to follow the same noise with half the time step.</param>
    public LangevinLanes(CompiledLangevin compiled, int vectorWidth, bool inHalfSteps = false)
    {
        this.compiled = compiled;
        rows = compiled.Rows;
        scheme = inHalfSteps ? compiled.HalvedScheme : compiled.Scheme;
        noise = new BrownianPath(rows.NoiseRows, compiled.Lanes, vectorWidth, inHalfSteps);
        Routine Bind(VectorProgram program) => program.Bind(vectorWidth, compiled.Lanes);

        // The setups take turns, so they share the routines and with them their scratch rows.
        start = Bind(compiled.Programs.Start);
        onset = scheme.Onset is null ? null : Bind(scheme.Onset);
        Routine step = Bind(scheme.Step);
        Routine observe = Bind(compiled.Programs.Observe);
        setups = new Setup[compiled.Plan.Epsilons.Count];
        foreach (var (index, epsilon) in compiled.Plan.Epsilons.Index())
        {
            var state = new LaneMemory(rows.StateRows, compiled.Lanes);
            state[rows.Epsilon].Fill(rows.Epsilon.Stored(epsilon));
            setups[index] = epsilon == 0 && compiled.Plan.WeighsPaths
                ? new Setup(state, Bind(scheme.StepWeighed), Bind(compiled.Programs.ObserveWeighed))
                : new Setup(state, step, observe);
        }
    }

    /// <summary>The setups that are being run.</summary>
    public Range Group { get; private set; }

    /// <summary>A setup's lanes, as they were last observed.</summary>
    public LaneMemory this[int setup] => setups[setup].State;

    /// <summary>Starts the noise of a block, for the setups that share it.</summary>
    public void BeginBlock(RandomStreams streams, Range group)
    {
        noise.Begin(streams);
        Group = group;
    }

    /// <summary>Starts the paths from the first rows of some memory, and observes them at time 0.</summary>
    public void Start(LaneMemory positions, int activeLanes)
    {
        lanes = activeLanes;
        stepsTaken = 0;
        float* normals = noise.AtStart(lanes);
        foreach (var setup in setups.AsSpan(Group))
        {
            positions.All[..(compiled.Coordinates * compiled.Lanes)].CopyTo(setup.State.All);
            start.Run(setup.State, lanes, normals);
        }

        // The drive sets in only after time 0, at which S′ must still be zero.
        Observe();
        foreach (var setup in setups.AsSpan(Group))
        {
            onset?.Run(setup.State, lanes, scalars: scheme.ProtocolIn(0));
        }
    }

    /// <summary>Steps to the next output time, and observes.</summary>
    [MethodImpl(HotLoop)]
    public void Advance(CancellationToken cancellation)
    {
        ReadOnlySpan<Setup> together = setups.AsSpan(Group);
        int end = stepsTaken + scheme.StepsPerInterval;
        for (int step = stepsTaken; step < end; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            float* normals = noise.NextStep(lanes);
            float* protocol = scheme.ProtocolIn(step);
            foreach (var setup in together)
            {
                setup.Step.Run(setup.State, lanes, normals, protocol);
            }
        }

        stepsTaken = end;
        Observe();
    }

    /// <summary>A path that blew up stays NaN to the end. Dropping it would bias every average.</summary>
    public void RequireFinite()
    {
        foreach (var setup in setups.AsSpan(Group))
        {
            for (int row = 0; row < compiled.Coordinates; row++)
            {
                if (!AreFinite(setup.State.Row(row)[..lanes]))
                {
                    throw BlewUp();
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static bool AreFinite(ReadOnlySpan<float> values)
    {
        // Beyond this, the powers of S′ could overflow before the position does.
        const float Runaway = 1e9f;
        foreach (float value in values)
        {
            if (float.IsNaN(value) || Math.Abs(value) > Runaway)
            {
                return false;
            }
        }

        return true;
    }

    private InputException BlewUp() => InputException.At(
        TimeSteps.Key,
        $"a path blew up at a step of {compiled.Scheme.TimeStep:g4}, or went where the forces are not defined.",
        $"Shorten the step, and check that the energy still confines under the drive");

    [MethodImpl(Inline)]
    private void Observe()
    {
        foreach (var setup in setups.AsSpan(Group))
        {
            setup.Observe.Run(setup.State, lanes, scalars: scheme.ProtocolIn(stepsTaken - 1));
        }
    }

    private sealed record Setup(LaneMemory State, Routine Step, Routine Observe);
}
