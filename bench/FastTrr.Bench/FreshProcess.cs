using System.Diagnostics;
using FastTrr.IO;
using FastTrr.Systems.Jump;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>Measures in a copy of this program, which can start cold, lack AVX-512, and show peak memory.</summary>
internal static class FreshProcess
{
    /// <summary>The command by which the copy is started.</summary>
    public const string Command = "child";

    /// <summary>A cold start takes this share of a workload's samples, so that the JIT's part would show.</summary>
    private const int ShareWhenCold = 4;

    /// <summary>Each thread takes the workload's samples.</summary>
    public static double Rate(string workload, int threads = 1, bool withoutAvx512 = false) =>
        Ask(threads == 1 ? "one-thread" : "two-threads", workload, withoutAvx512).Value;

    /// <summary>Of one thread in a whole simulation, which compiles as it goes.</summary>
    public static double ColdRate(string workload) => Ask("cold", workload, withoutAvx512: false).Value;

    public static Cost Load(string study) => CostOf("load", study);

    public static Cost Read(string table) => CostOf("read", table);

    public static Cost Analyze(string experiment) => CostOf("analyze", experiment);

    /// <summary>The copy's side: does one task, and reports its figure and the peak memory.</summary>
    public static void Answer(string task, string subject)
    {
        double value = task switch
        {
            "one-thread" => WarmRate(Workloads.Named(subject), threads: 1),
            "two-threads" => WarmRate(Workloads.Named(subject), threads: 2),
            "cold" => RateOfSimulation(Workloads.Named(subject)),
            "load" => Seconds(() => _ = new CompiledJumps(StudyFile.Load(subject))),
            "read" => Seconds(() => RecordedData.SumOfAllCells(subject)),
            "analyze" => Seconds(() => ExperimentFile.Analyze(subject)),
            _ => throw new ArgumentException($"cannot measure '{task}'"),
        };
        double megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.Error.Write($"{value} {megabytes}");
    }

    private static double WarmRate(Study study, int threads) =>
        Measure.Rate(WarmedUp(study).Where(run => run with { Samples = threads * run.Samples }), threads);

    private static double RateOfSimulation(Study study)
    {
        Study brief = study.Where(run => run with { Samples = run.Samples / ShareWhenCold });
        return brief.Settings.Samples / Simulation.Run(brief, new RunOptions { Threads = 1 }).State!.Seconds;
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
