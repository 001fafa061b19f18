using FastTrr.Simd;
using FastTrr.Systems.Spins;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>The spin kernel on other magnets and drives, and as the lattice grows.</summary>
internal static class SpinSystems
{
    private const string Pair = "s[8, 8] + s[8, 9]";

    /// <summary>The visits in one timing of a single block, which takes up to a few seconds.</summary>
    private const double TimedVisits = 3e8;

    public static void Compare()
    {
        Console.WriteLine($"Spin systems, {VectorWidth.Widest} bits:");
        Study square = WarmedUp(Workloads.Named(Workloads.Square));
        var settings = square.Settings;
        var sine = Protocol.FromFormula("sin(t)");
        Dictionary<string, Study> variants = new()
        {
            ["a sine"] = new Study(Square(side: 16, Pair), sine, settings),
            ["random couplings"] = new Study(WithRandomCouplings(square), Protocol.Step, settings),
            ["a field on all spins"] = new Study(Square(side: 16, "M"), Protocol.Step, settings),
            ["a sine on all spins"] = new Study(Square(side: 16, "M"), sine, settings),
        };
        foreach (var (name, study) in variants)
        {
            Contest.Hold(
                $"{name} against ising-square",
                () => 1 / SecondsPerVisit(study),
                () => 1 / SecondsPerVisit(square),
                "visits/s");
        }

        var large = new Study(Square(side: 128, Pair), Protocol.Step, settings);
        Contest.Hold(
            "time per visit, 128 × 128 against 16 × 16",
            () => SecondsPerVisit(large),
            () => SecondsPerVisit(square),
            "s");
    }

    /// <summary>The magnet of ising-square, at any size and under any drive.</summary>
    private static SpinModel Square(int side, string potential) => new()
    {
        Lattice = new Lattice(side, side),
        Beta = 0.35,
        Field = 0.1,
        Potential = potential,
        Observables = new Dictionary<string, string> { ["pair"] = $"({Pair}) / 2" },
    };

    private static SpinModel WithRandomCouplings(Study study)
    {
        var random = new Random(1);
        var graph = ((SpinSystem)study.System).Magnet.Graph;
        return new SpinModel
        {
            Bonds = [.. graph.Bonds.Select(bond => bond with { Coupling = 2 * random.NextDouble() - 1 })],
            Beta = graph.Beta,
            FieldBySite = graph.Fields,
            Potential = "s[120] + s[121]",
        };
    }

    /// <summary>For one lane in all setups, in one large block with next to no burn-in.</summary>
    private static double SecondsPerVisit(Study study)
    {
        var compiled = study.Where(run => run with { BurnIn = 1 }).Compile();
        var sampler = compiled.CreateSampler(VectorWidth.Widest);
        long samples = (long)(TimedVisits / compiled.Cost.Events / compiled.Cost.Lanes) * compiled.Cost.Lanes;

        double seconds = Seconds(() => sampler.Sample(0, samples, new(study.Plan), CancellationToken.None));
        return seconds / (samples * compiled.Cost.Events);
    }
}
