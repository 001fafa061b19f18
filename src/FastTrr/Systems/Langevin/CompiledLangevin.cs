using System.Numerics;
using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Settings;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Equilibrium;
using FastTrr.Systems.Langevin.Kernel;

namespace FastTrr.Systems.Langevin;

/// <summary>A Langevin study as the programs that its threads run.</summary>
internal sealed class CompiledLangevin : ICompiledSystem
{
    /// <summary>The floats that the lanes of one setup may fill: about a first-level cache.</summary>
    private const int FloatsInCache = 8192;

    /// <summary>A step works on about this many rows for each coordinate.</summary>
    private const int RowsPerCoordinate = 4;

    /// <summary>Fewer lanes leave the processor waiting, and more gain nothing.</summary>
    private const int FewestLanes = 32;
    private const int MostLanes = 512;

    /// <summary>Blocks are sized for these, since the last doubling is not worth having fewer of them.</summary>
    private const int LanesWorthFilling = 256;

    /// <summary>In a shorter block, the probes with half the step are too few to keep the processor busy.</summary>
    private const int WavesForProbes = 16;

    /// <summary>The nanoseconds that a vector operation takes for each of its sixteen lanes.</summary>
    private const double WorkPerOperation = 0.2 / Wide.MostLanes;

    private const int OperationsPerNormal = 25;

    private readonly Lazy<Scheme> halvedScheme;

    public CompiledLangevin(LangevinSystem system, Study study, double timeStep, double? burnIn)
    {
        var run = study.Settings;
        double steps = Math.Round(run.End / timeStep);
        if (steps > Limits.TimeSteps)
        {
            throw InputException.At(
                TimeSteps.Key,
                $"a step of {timeStep:g3} needs {steps:g3} steps, over the limit of {Limits.TimeSteps:N0};",
                $"shorten run.end, or check the units of the friction");
        }

        System = system;
        Study = study;
        Rows = new PathRows(system, study);
        Programs = new PathPrograms(system, Rows);
        int stepsPerInterval = TimeSteps.PerInterval(timeStep, run.End / run.Intervals);
        Scheme = new Scheme(system, study, Rows, stepsPerInterval);
        halvedScheme = new Lazy<Scheme>(() => new Scheme(system, study, Rows, 2 * stepsPerInterval));

        uint fitting = (uint)Math.Clamp(FloatsInCache / (RowsPerCoordinate * Coordinates), FewestLanes, MostLanes);
        Lanes = 1 << BitOperations.Log2(fitting);
        SampleOperations = steps * OperationsOfStep() + run.Intervals * Setups * Programs.Observe.Operations;
        Starts = system.Equilibrium.Plan(burnIn, SampleOperations / Groups);
        Cost = new SampleCost(
            Work: (SampleOperations + Groups * Starts.DrawOperations) * WorkPerOperation,
            Events: steps,
            Lanes: Math.Min(Lanes, LanesWorthFilling),
            BurnIn: Groups * Starts.BurnInOperations * WorkPerOperation)
        {
            FewestWaves = WavesForProbes,
        };
    }

    public LangevinSystem System { get; }

    public Study Study { get; }

    public EstimationPlan Plan => Study.Plan;

    public int Coordinates => System.Mechanics.Size;

    /// <summary>The samples of a full wave. It follows from the model's size alone.</summary>
    public int Lanes { get; }

    public PathRows Rows { get; }

    public PathPrograms Programs { get; }

    public Scheme Scheme { get; }

    public Scheme HalvedScheme => halvedScheme.Value;

    public IStartPlan Starts { get; }

    /// <summary>The vector operations of the paths of one sample, for each vector of lanes.</summary>
    public double SampleOperations { get; }

    public SampleCost Cost { get; }

    private int Setups => Plan.Epsilons.Count;

    private int Groups => Waves.Groups(Study.Settings.Coupling, Setups).Length;

    /// <summary>The lanes of the waves of a block.</summary>
    public int LanesFor(long samples) => Waves.LanesFor(samples, Lanes, burnsIn: Starts.BurnInOperations > 0);

    public IBlockSampler CreateSampler(int vectorWidth) => new LangevinSampler(this, vectorWidth);

    public IPathTracer CreateTracer(int vectorWidth, PathRequest request)
    {
        if (request.EveryJump)
        {
            throw InputException.Because($"--jumps: a Langevin path has no jumps; raise run.intervals for more rows");
        }

        var rows = new TracedRows(Rows.Potential, Rows.Observed, CoordinateColumns());
        return new WaveTracer(Study, System.Mechanics, new LangevinWave(this, vectorWidth), rows, request);
    }

    private IEnumerable<PathColumn> CoordinateColumns()
    {
        var arrays = System.Mechanics.Arrays;
        IEnumerable<PathColumn> Elements(string name, bool isIndexed, Rows rows) => Enumerable.Range(0, rows.Count)
            .Select(element => new PathColumn(isIndexed ? $"{name}[{element + 1}]" : name, rows, element));

        var positions = arrays.Zip(Rows.Position, (array, rows) => Elements(array.Name, array.IsIndexed, rows));
        var velocities = arrays.Zip(
            Rows.Velocity, (array, rows) => Elements(array.VelocityName, array.IsIndexed, rows));
        return positions.Concat(velocities).SelectMany(columns => columns);
    }

    private double OperationsOfStep() => (Setups - 1) * Scheme.Step.Operations
        + Scheme.StepWeighed.Operations
        + Groups * Rows.NoiseRows * OperationsPerNormal;
}
