using System.Diagnostics;
using FastTrr.IO;
using FastTrr.Simd;
using FastTrr.Systems.Jump;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>Measures in a copy of this program: the only way to switch AVX-512 off, or to see peak memory.</summary>
internal static class FreshProcess
{
    /// <summary>The command by which the copy is started.</summary>
    public const string Command = "child";

    public static double RateOnAvx2(string study) => Ask("avx2", study, withoutAvx512: true).Value;

    public static Cost Load(string study) => CostOf("load", study);

    public static Cost Read(string table) => CostOf("read", table);

    public static Cost Analyze(string experiment) => CostOf("analyze", experiment);

    /// <summary>The copy's side: does one task, and reports its figure and the peak memory.</summary>
    public static void Answer(string task, string subject)
    {
        double value = task switch
        {
            "avx2" when VectorWidth.Widest == 256 => Rate(WarmedUp(StudyFile.Load(subject))),
            "load" => Seconds(() => _ = new CompiledJumps(StudyFile.Load(subject))),
            "read" => Seconds(() => RecordedData.SumOfAllCells(subject)),
            "analyze" => Seconds(() => ExperimentFile.Analyze(subject)),
            _ => throw new ArgumentException($"cannot measure '{task}' at {VectorWidth.Widest} bits"),
        };
        double megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.Error.Write($"{value} {megabytes}");
    }

    private static Cost CostOf(string task, string subject)
    {
        var (seconds, megabytes) = Ask(task, subject, withoutAvx512: false);
        return new Cost(seconds, megabytes);
    }

    private static (double Value, double Megabytes) Ask(string task, string subject, bool withoutAvx512)
    {
        string report = Subprocess.Run(Environment.ProcessPath!, [Command, task, subject], withoutAvx512);
        return (Subprocess.NumberIn(report, word: 0), Subprocess.NumberIn(report, word: 1));
    }

    /// <summary>The time that a task took, and the peak memory of its process.</summary>
    internal readonly record struct Cost(double Seconds, double Megabytes);
}
