using System.Diagnostics;
using FastTrr.Estimation;
using FastTrr.IO;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>Large and stiff networks: sampling, loading and solving.</summary>
internal static class Networks
{
    public static void Compare(string scratch)
    {
        Console.WriteLine("1,000 states of degree 8, one thread:");
        foreach (string protocol in (string[])["1", "sin(pi*t)"])
        {
            var study = WarmedUp(Generate(1000, 8, protocol));
            var rates = InTurns(() => Rate(study), () => ScalarRate(study));
            Report($"against scalar Gillespie, h = {protocol}", rates[0], rates[1]);
        }

        var channel = StudyFile.Load("ion-channel").Where(run => run with { Samples = 10_000_000 });
        double jumps = channel.Settings.End * channel.Network.Links.Sum(link => 2 * channel.Network.Equilibrium[link.From] * link.Rate);
        Console.WriteLine($"ion-channel: {Rounds(channel).Rounds / channel.Settings.Samples / jumps:F2} rounds for each of the {jumps:F2} jumps of a path at ε = 0");

        Console.WriteLine("Loading tables and compiling, ten transitions for each state, in a fresh process:");
        string[] paths = [Save(scratch, 10_000), Save(scratch, 100_000)];
        var loads = Array.ConvertAll(paths, path => Enumerable.Range(0, 5).Select(_ => InChild("load", path)).ToArray());
        Report("time for 100,000 states against 10,000", [.. loads[1].Select(load => load.Value)], [.. loads[0].Select(load => load.Value)], "s");
        Report("peak memory", [.. loads[1].Select(load => load.Megabytes)], [.. loads[0].Select(load => load.Megabytes)], "MB");
        Console.WriteLine($"  100,000 states run at {Rate(StudyFile.Load(paths[1])):0.00e0} samples/s");

        Console.WriteLine("The exact solver on 1,000 states of degree 8, at order 3 with a sine:");
        foreach (int decades in (int[])[0, 6])
        {
            var (study, clock) = (Generate(1000, 8, "sin(pi*t)", decades), Stopwatch.StartNew());
            Simulation.Solve(study);
            Console.WriteLine($"  rates over {decades} decades: {clock.Elapsed.TotalSeconds:F2} s");
        }
    }

    private static Study Generate(int states, int degree, string protocol, double decades = 0)
    {
        var random = new Random(1);
        var network = RandomNetworks.Build(states, RandomNetworks.Regular(states, degree, random), random, decades);
        return RandomNetworks.StudyOf(network, random, protocol, new RunSettings { End = 5, Samples = 10_000_000 });
    }

    private static double ScalarRate(Study study)
    {
        const long Samples = 500_000;
        var plan = study.Plan;
        var (samplers, block) = (plan.Epsilons.Select((epsilon, seed) => new ScalarGillespie(study, epsilon, seed)).ToList(), new BlockAverages(plan));
        var clock = Stopwatch.StartNew();
        samplers.ForEach(sampler => sampler.Sample(Samples, block, samplers.IndexOf(sampler)));
        return Samples / clock.Elapsed.TotalSeconds;
    }

    private static string Save(string scratch, int states)
    {
        var (study, stem) = (Generate(states, 20, "1"), Path.Join(scratch, $"{states}"));
        File.WriteAllLines(stem + "-states.csv", study.Network.States.Zip(study.Potential, (name, value) => $"{name},{value}").Prepend("state,v"));
        File.WriteAllLines(stem + "-rates.csv", study.Network.Transitions.Select(t => $"{t.From},{t.To},{t.Rate},{t.Reverse}").Prepend("from,to,rate,reverse"));
        File.WriteAllText(stem + ".toml", $"[system]\nstates = '{states}-states.csv'\ntransitions = '{states}-rates.csv'\n[perturbation]\npotential = 'v'\n[run]\nend = 5\nsamples = 5e6\n");
        return stem + ".toml";
    }
}
