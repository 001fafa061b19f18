using FastTrr.Simd;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>
/// One thread against the C programs in bench/baseline. They have their model fixed at compile time
/// and compute no error bars; FastTrr reads the model at run time and does.
/// </summary>
internal static class Yardsticks
{
    private const string Unit = "samples/s";

    private static readonly Rival[] Rivals =
    [
        new(Workloads.Step, "vector.c", ["step", "1e8"]),
        new(Workloads.Sine, "vector.c", ["sine", "1e8"]),
        new(Workloads.Well, "langevin.c", ["2e6"]),
        new(Workloads.Square, "spins.c", ["2e6"]),
    ];

    private static readonly string[] Protocols = ["step", "sine"];

    public static void Compare(string scratch)
    {
        // The vector programs need AVX2 at least.
        foreach (int width in VectorWidth.Available.Where(width => width >= 256))
        {
            Console.WriteLine($"One thread against vector C, both on {width} bits:");
            foreach (var rival in Rivals)
            {
                AgainstVectorC(rival, width, scratch);
            }
        }

        Console.WriteLine("One thread against scalar C:");
        string scalar = Compile("baseline.c", scratch);
        foreach (string protocol in Protocols)
        {
            AgainstScalarC(protocol, scalar);
        }
    }

    /// <summary>Returns the path of the program.</summary>
    public static string Compile(string source, string scratch, params string[] flags)
    {
        string sourcePath = Path.Join(AppContext.BaseDirectory, "baseline", source);
        string program = Path.Join(scratch, Path.GetFileNameWithoutExtension(source));
        Subprocess.Run("cc", ["-O3", "-march=native", .. flags, sourcePath, "-o", program, "-lm"]);
        return program;
    }

    public static double RateOfC(string program, params string[] arguments) =>
        Subprocess.NumberIn(Subprocess.Run(program, arguments), word: 0);

    private static void AgainstVectorC(Rival rival, int width, string scratch)
    {
        bool withoutAvx512 = width < 512;
        string program = Compile(rival.Source, scratch, withoutAvx512 ? ["-mno-avx512f"] : []);
        Contest.Hold(
            $"{rival.Workload} against {rival.Source}",
            () => FreshProcess.Rate(rival.Workload, withoutAvx512: withoutAvx512),
            () => RateOfC(program, rival.Arguments),
            Unit);
    }

    /// <summary>The slower a program is, the fewer samples it is asked for.</summary>
    private static void AgainstScalarC(string protocol, string program)
    {
        Study study = WarmedUp(Workloads.Named($"four-state-{protocol}"));
        double[][] rates = Contest.InTurns(
            () => Rate(study),
            () => RateOfC(program, "event", protocol, "1e6"),
            () => RateOfC(program, "fixed", protocol, "1e4"));

        Contest.Report($"the {protocol}, event by event", rates[0], rates[1], Unit);
        Contest.Report($"the {protocol}, in the paper's scheme", rates[0], rates[2], Unit);
    }

    /// <summary>A workload, and the program that samples the same.</summary>
    private sealed record Rival(string Workload, string Source, string[] Arguments);
}
