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
    public static void Compare(string scratch)
    {
        string Compile(string source, string name, params string[] flags)
        {
            Execute("cc", ["-O3", .. flags, Path.Join(AppContext.BaseDirectory, "baseline", source), "-o", Path.Join(scratch, name), "-lm"]);
            return Path.Join(scratch, name);
        }

        static Func<double> C(string program, params string[] arguments) => () => Parse(Execute(program, arguments).Split(' ')[0]);
        string scalar = Compile("baseline.c", "scalar", "-march=native");
        string? vector = VectorWidth.Widest > 128 ? Compile("vector.c", "vector", "-march=native") : null;
        string? narrow = VectorWidth.Widest > 256 ? Compile("vector.c", "narrow", "-march=native", "-mno-avx512f") : null;
        foreach (string protocol in (string[])["step", "sine"])
        {
            var study = WarmedUp(StudyFile.Load($"four-state-{protocol}"));
            Console.WriteLine($"four-state-{protocol}, {VectorWidth.Widest} bits:");
            var rates = InTurns(
                () => Rate(study), vector is null ? () => double.NaN : C(vector, protocol, "1e8"), C(scalar, "event", protocol, "1e6"), C(scalar, "fixed", protocol, "1e4"));
            Report("one thread against vector.c", rates[0], rates[1]);
            Report("one thread against scalar C, event by event", rates[0], rates[2]);
            Report("one thread against scalar C, the paper's scheme", rates[0], rates[3]);
            if (narrow is not null)
            {
                rates = InTurns(() => InChild("avx2", $"four-state-{protocol}", withoutAvx512: true).Value, C(narrow, protocol, "1e8"));
                Report("one thread against vector.c, both on AVX2", rates[0], rates[1]);
            }

            rates = InTurns(() => Rate(study.Where(run => run with { Samples = 2 * run.Samples }), threads: 2), () => Rate(study));
            Report("two threads against one", rates[0], rates[1]);
        }
    }
}
