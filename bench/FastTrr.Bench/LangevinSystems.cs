using System.ComponentModel;
using FastTrr.Simd;
using FastTrr.Systems.Langevin;
using FastTrr.Systems.Langevin.Kernel;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>The Langevin kernel against OpenMM, and as the model grows.</summary>
internal static class LangevinSystems
{
    /// <summary>Debian's packages install for its own Python, which need not be first on the path.</summary>
    private static readonly string[] Pythons = ["python3", "/usr/bin/python3"];

    public static void Compare()
    {
        Console.WriteLine($"Langevin systems, {VectorWidth.Widest} bits:");
        AgainstOpenMm(Workloads.Named(Workloads.Well));
        Study shortChain = Chain(beads: 32);
        Study longChain = Chain(beads: 1024);
        Contest.Hold(
            "time per coordinate and step, 1,024 against 32",
            () => SecondsPerStep(longChain),
            () => SecondsPerStep(shortChain),
            "s");
        Contest.Hold(
            "the same with the burn-in and the starts of a block",
            () => 1 / StepsPerSecond(longChain),
            () => 1 / StepsPerSecond(shortChain),
            "s");
        Console.WriteLine($"  13 Lennard-Jones particles, from the formula to the first step: {ClusterSeconds():F2} s");
    }

    private static void AgainstOpenMm(Study well)
    {
        string script = Path.Join(AppContext.BaseDirectory, "baseline", "openmm_well.py");
        if (Array.Find(Pythons, python => Succeeds(python, script)) is not { } found)
        {
            Console.WriteLine("  OpenMM is not installed");
            return;
        }

        Contest.Hold(
            "Heun steps against OpenMM's Euler steps",
            () => StepsPerSecond(well),
            () => Yardsticks.RateOfC(found, script),
            "steps/s");
    }

    private static bool Succeeds(string program, string argument)
    {
        try
        {
            Subprocess.Run(program, [argument]);
            return true;
        }
        catch (Exception fault) when (fault is InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }

    /// <summary>An anharmonic chain that is pulled at its tether, with about a second's worth of samples.</summary>
    private static Study Chain(int beads)
    {
        var model = new LangevinModel
        {
            Coordinates = [new("x") { Count = beads }],
            Energy = $"x[1]^2/2 + sum((x[i] - x[i-1])^2/2 + (x[i] - x[i-1])^4/4 for i in 2:{beads})",
            Potential = "x[1]",
        };
        var settings = new RunSettings { End = 2, Intervals = 20, TimeStep = 0.005, Samples = (1 << 19) / beads };
        return new Study(model, Protocol.FromFormula("sin(t)"), settings);
    }

    /// <summary>Steps of one coordinate in one setup, in one large block with its burn-in, starts and probes.</summary>
    private static double StepsPerSecond(Study study)
    {
        var compiled = (CompiledLangevin)study.Compile();
        var sampler = compiled.CreateSampler(VectorWidth.Widest);
        long samples = study.Settings.Samples;

        double seconds = Seconds(() => sampler.Sample(0, samples, new(study.Plan), CancellationToken.None));
        return samples * compiled.Cost.Events * study.Plan.Epsilons.Count * compiled.Coordinates / seconds;
    }

    /// <summary>For one coordinate in one setup: the noise, the steps and the observing, all from one start.</summary>
    private static double SecondsPerStep(Study study)
    {
        var compiled = (CompiledLangevin)study.Where(run => run with { BurnIn = 1e-9 }).Compile();
        var streams = new RandomStreams(Seed: 1, Block: 0, Group: 0);
        var starts = compiled.Starts.Create(VectorWidth.Widest, compiled.Lanes);
        starts.Begin(streams, compiled.Lanes, CancellationToken.None);
        var positions = starts.Draw(compiled.Lanes);
        var wave = new LangevinLanes(compiled, VectorWidth.Widest);
        int setups = study.Plan.Epsilons.Count;
        wave.BeginBlock(streams, 0..setups);

        double seconds = Seconds(() =>
        {
            for (long done = 0; done < study.Settings.Samples; done += compiled.Lanes)
            {
                wave.Start(positions, compiled.Lanes);
                for (int interval = 0; interval < study.Settings.Intervals; interval++)
                {
                    wave.Advance(CancellationToken.None);
                }
            }
        });
        return seconds / (study.Settings.Samples * compiled.Cost.Events * setups * compiled.Coordinates);
    }

    /// <summary>Parsing, differentiating and compiling, and finding the equilibrium and the time step.</summary>
    private static double ClusterSeconds() => Seconds(() =>
    {
        var study = new Study(LennardJones.Cluster, Protocol.Step, new RunSettings { End = 0.2, Intervals = 5 });
        study.Compile().CreateSampler(VectorWidth.Widest);
    });
}
