using FastTrr.IO;
using FastTrr.Simd;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>
/// One thread against the C programs in bench/baseline. They have the four-state model fixed at compile time
/// and compute no error bars; FastTrr reads the model at run time and does.
/// </summary>
internal static class Yardsticks
{
    private const string Unit = "samples/s";

    private static readonly string[] Protocols = ["step", "sine"];

    public static void Compare(string scratch)
    {
        // vector.c needs AVX2 at least. Where there is AVX-512, it is also built without.
        string scalar = Compile("baseline.c", Path.Join(scratch, "scalar"));
        string? vector = VectorWidth.Widest > 128 ? Compile("vector.c", Path.Join(scratch, "vector")) : null;
        string? avx2 = VectorWidth.Widest > 256
            ? Compile("vector.c", Path.Join(scratch, "avx2"), "-mno-avx512f")
            : null;

        foreach (string protocol in Protocols)
        {
            string name = $"four-state-{protocol}";
            Study study = WarmedUp(StudyFile.Load(name));
            Console.WriteLine($"{name}, {VectorWidth.Widest} bits:");
            AgainstC(study, protocol, scalar, vector);
            if (avx2 is not null)
            {
                Contest.Hold(
                    "one thread against vector.c, both on AVX2",
                    () => FreshProcess.RateOnAvx2(name),
                    () => RateOfC(avx2, protocol, "1e8"),
                    Unit);
            }

            Study twiceAsLong = study.Where(run => run with { Samples = 2 * run.Samples });
            Contest.Hold("two threads against one", () => Rate(twiceAsLong, threads: 2), () => Rate(study), Unit);
        }
    }

    /// <summary>The slower a program is, the fewer samples it is asked for.</summary>
    private static void AgainstC(Study study, string protocol, string scalar, string? vector)
    {
        double[][] rates = Contest.InTurns(
            () => Rate(study),
            () => vector is null ? double.NaN : RateOfC(vector, protocol, "1e8"),
            () => RateOfC(scalar, "event", protocol, "1e6"),
            () => RateOfC(scalar, "fixed", protocol, "1e4"));

        double[] ours = rates[0];
        Contest.Report("one thread against vector.c", ours, rates[1], Unit);
        Contest.Report("one thread against scalar C, event by event", ours, rates[2], Unit);
        Contest.Report("one thread against scalar C, the paper's scheme", ours, rates[3], Unit);
    }

    /// <summary>Returns the path of the program.</summary>
    public static string Compile(string source, string program, params string[] flags)
    {
        string sourcePath = Path.Join(AppContext.BaseDirectory, "baseline", source);
        Subprocess.Run("cc", ["-O3", "-march=native", .. flags, sourcePath, "-o", program, "-lm"]);
        return program;
    }

    public static double RateOfC(string program, params string[] arguments) =>
        Subprocess.NumberIn(Subprocess.Run(program, arguments), word: 0);
}
