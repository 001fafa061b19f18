using FastTrr.Estimation;
using FastTrr.IO;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>Large and stiff networks: sampling, loading and solving.</summary>
internal static class Networks
{
    private const string Step = "1";
    private const string Sine = "sin(pi*t)";

    public static void Compare(string scratch)
    {
        Console.WriteLine("1,000 states of degree 8, one thread:");
        CompareWithScalar(Step);
        CompareWithScalar(Sine);

        CountRoundsPerJump();

        Console.WriteLine("Loading tables and compiling, ten transitions for each state, in a fresh process:");
        CompareLoading(scratch);

        Console.WriteLine("The exact solver on 1,000 states of degree 8, at order 3 with a sine:");
        TimeExactSolver(decades: 0);
        TimeExactSolver(decades: 6);
    }

    private static void CompareWithScalar(string protocol)
    {
        Study study = WarmedUp(Generate(states: 1000, degree: 8, protocol));
        string what = $"against scalar Gillespie, h = {protocol}";
        Contest.Hold(what, () => Rate(study), () => ScalarRate(study), unit: "samples/s");
    }

    private static void CountRoundsPerJump()
    {
        Study study = StudyFile.Load("ion-channel").Where(run => run with { Samples = 10_000_000 });
        Network network = study.Network;

        // In equilibrium, a link is crossed equally often in both directions.
        double jumpRate = network.Links.Sum(link => 2 * network.Equilibrium[link.From] * link.Rate);
        double jumps = study.Settings.End * jumpRate;
        double rounds = Rounds(study).Count / study.Settings.Samples / jumps;
        Console.WriteLine($"ion-channel: {rounds:F2} rounds for each of the {jumps:F2} jumps of a path at ε = 0");
    }

    private static void CompareLoading(string scratch)
    {
        string smallStudy = SaveStudy(scratch, states: 10_000);
        string largeStudy = SaveStudy(scratch, states: 100_000);
        FreshProcess.Cost[] small = LoadRepeatedly(smallStudy);
        FreshProcess.Cost[] large = LoadRepeatedly(largeStudy);

        Contest.Report(
            "time for 100,000 states against 10,000",
            large.Select(load => load.Seconds),
            small.Select(load => load.Seconds),
            unit: "s");
        Contest.Report(
            "peak memory",
            large.Select(load => load.Megabytes),
            small.Select(load => load.Megabytes),
            unit: "MB");
        Console.WriteLine($"  100,000 states run at {Rate(StudyFile.Load(largeStudy)):0.00e0} samples/s");
    }

    private static FreshProcess.Cost[] LoadRepeatedly(string study) =>
        [.. Enumerable.Range(0, Contest.Turns).Select(_ => FreshProcess.Load(study))];

    private static void TimeExactSolver(int decades)
    {
        Study study = Generate(states: 1000, degree: 8, Sine, decades);
        double seconds = Seconds(() => Simulation.Solve(study));
        Console.WriteLine($"  rates over {decades} decades: {seconds:F2} s");
    }

    private static Study Generate(int states, int degree, string protocol, double decades = 0)
    {
        var random = new Random(1);
        Network network = RandomNetworks.Build(states, RandomNetworks.Regular(states, degree, random), random, decades);
        return RandomNetworks.StudyOf(network, random, protocol, new RunSettings { End = 5, Samples = 10_000_000 });
    }

    /// <summary>Samples per second, each in all setups.</summary>
    private static double ScalarRate(Study study)
    {
        const long Samples = 500_000;
        var block = new BlockAverages(study.Plan);
        ScalarGillespie[] samplers = ScalarGillespie.ForEachSetup(study);
        double seconds = Seconds(() =>
        {
            foreach (var (setup, sampler) in samplers.Index())
            {
                sampler.Sample(Samples, block, setup);
            }
        });
        return Samples / seconds;
    }

    /// <summary>Writes a study file with its two tables, and returns its path.</summary>
    private static string SaveStudy(string scratch, int states)
    {
        Study study = Generate(states, degree: 20, Step);
        var stateRows = study.Network.States.Zip(study.Potential, (name, potential) => $"{name},{potential}");
        var rateRows = study.Network.Transitions.Select(jump => $"{jump.From},{jump.To},{jump.Rate},{jump.Reverse}");
        File.WriteAllLines(Path.Join(scratch, $"{states}-states.csv"), stateRows.Prepend("state,v"));
        File.WriteAllLines(Path.Join(scratch, $"{states}-rates.csv"), rateRows.Prepend("from,to,rate,reverse"));

        string path = Path.Join(scratch, $"{states}.toml");
        File.WriteAllText(path, $"""
            [system]
            states = '{states}-states.csv'
            transitions = '{states}-rates.csv'
            [perturbation]
            potential = 'v'
            [run]
            end = 5
            samples = 5e6

            """);
        return path;
    }
}
