using FastTrr.IO;

namespace FastTrr.Bench;

/// <summary>The studies that are timed, by name, so that a fresh process can be asked for one.</summary>
internal static class Workloads
{
    public const string Step = "four-state-step";
    public const string Sine = "four-state-sine";
    public const string PathWeight = "path-weight";
    public const string Well = "double-well";
    public const string Square = "ising-square";

    /// <summary>One of each kernel.</summary>
    public static IReadOnlyList<string> OfEachKernel { get; } = [Step, PathWeight, Well, Square];

    /// <summary>Each takes some seconds on one thread.</summary>
    public static Study Named(string name) => name switch
    {
        PathWeight => Named(Step).Where(run => run with { Estimators = [Estimator.PathWeight], Samples = 20_000_000 }),
        Well => WellOfYardstick(),
        Square => StudyFile.Load(Square).Where(run => run with { Samples = 4_000_000 }),
        _ => StudyFile.Load(name),
    };

    /// <summary>The double well as langevin.c has it: one observable as it stands, and the same step.</summary>
    private static Study WellOfYardstick()
    {
        var model = new LangevinModel
        {
            Coordinates = [new("x")],
            Energy = "2 * (x^2 - 1)^2",
            Potential = "x",
        };
        Study builtIn = StudyFile.Load(Well);
        var settings = builtIn.Settings with { TimeStep = 0.005, Samples = 2_000_000, Centre = false };
        return new Study(model, builtIn.Protocol, settings);
    }
}
