using System.Runtime.CompilerServices;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Spins.Equilibrium;
using FastTrr.Systems.Spins.Kernel;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins;

/// <summary>
/// Takes a sample in each lane through the output times. A small magnet draws every start afresh. A large one burns
/// in once for a block, and then starts each sample where the lane's last ended at ε = 0.
/// </summary>
internal sealed class SpinWave : IWave
{
    private readonly CompiledSpins compiled;
    private readonly ISpinEquilibrium equilibrium;
    private readonly SpinLanes spins;
    private readonly Viewer undriven;
    private readonly Viewer driven;

    /// <summary>The slot of each setup that is being run.</summary>
    private readonly int[] slots;

    private ScalarStream picks;
    private int timeIndex;

    public SpinWave(CompiledSpins compiled, PathViews views, int vectorWidth)
    {
        this.compiled = compiled;
        equilibrium = compiled.System.Equilibrium;
        spins = new SpinLanes(compiled.System.Tables, compiled.Drive, vectorWidth, compiled.Lanes);
        driven = new Viewer(views.Driven, spins);
        undriven = views.Undriven == views.Driven ? driven : new Viewer(views.Undriven, spins);
        slots = new int[compiled.Plan.Epsilons.Count];
        Watch = compiled.BurnIn is null ? null : new StartWatch(compiled.System, spins);
    }

    /// <summary>Null where the starts are exact.</summary>
    public StartWatch? Watch { get; }

    public LaneMemory this[int setup] => (slots[setup] == SpinLanes.Undriven ? undriven : driven).Show(slots[setup]);

    public int LanesFor(long samples) => Waves.LanesFor(samples, compiled.Lanes, burnsIn: compiled.BurnIn is not null);

    public void Start(WaveTurn turn, CancellationToken cancellation)
    {
        if (turn.IsFirst)
        {
            BeginBlock(turn);
        }

        if (compiled.BurnIn is null)
        {
            PickStarts();
        }
        else if (turn.IsFirst)
        {
            BurnIn(compiled.BurnIn.Value, turn.Lanes, cancellation);
        }

        spins.Restart();
        Watch?.Add(turn);
        timeIndex = 0;
    }

    [MethodImpl(HotLoop)]
    public void Advance(CancellationToken cancellation)
    {
        double[] times = compiled.Plan.Times;
        spins.Run(times[timeIndex], times[timeIndex + 1], cancellation);
        timeIndex++;
    }

    private void BeginBlock(WaveTurn turn)
    {
        List<float> epsilons = [];
        for (int setup = turn.Group.Start.Value; setup < turn.Group.End.Value; setup++)
        {
            slots[setup] = SpinLanes.Undriven;
            if (compiled.Plan.Epsilons[setup] != 0)
            {
                epsilons.Add(compiled.EpsilonOf(setup));
                slots[setup] = epsilons.Count;
            }
        }

        spins.Lanes = turn.Lanes;
        spins.Begin(turn.Streams, RandomStreams.Purpose.Events, [.. epsilons]);
        picks = turn.Streams.Scalar(RandomStreams.Purpose.Starts);
    }

    /// <summary>One bundle does it for all. The copies soon part, since each has its own random numbers.</summary>
    private void BurnIn(double time, int lanes, CancellationToken cancellation)
    {
        spins.Lanes = Bundle.Lanes;
        PickStarts();
        Watch!.Begin();
        spins.Rest(time, cancellation);
        spins.Lanes = lanes;
        spins.CopyFirstBundle();
    }

    private void PickStarts()
    {
        for (int lane = 0; lane < spins.Lanes; lane++)
        {
            spins.Place(lane, equilibrium.Pick(ref picks));
        }
    }
}
