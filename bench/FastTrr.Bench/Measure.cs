using System.Diagnostics;
using System.Globalization;
using FastTrr.Estimation;
using FastTrr.IO;
using FastTrr.Running;
using FastTrr.Simd;
using FastTrr.Systems.Jump;

namespace FastTrr.Bench;

/// <summary>Timing on a noisy machine: contestants take turns, and only medians of ratios within a turn are reported.</summary>
internal static class Measure
{
    public const string ChildCommand = "child";
    private const int Turns = 5;

    public static Study Where(this Study study, Func<RunSettings, RunSettings> change) => study.With(change(study.Settings));

    /// <summary>Samples per second of a whole run, with its threads, estimators and accumulators.</summary>
    public static double Rate(Study study, int threads = 1)
    {
        var runner = new Runner(study, new RunOptions { Threads = threads });
        return study.Settings.Samples / runner.Continue(runner.Start(), default).Seconds;
    }

    /// <summary>The lane-rounds of one large block, and how many the bare kernel does in a second.</summary>
    public static (double Rounds, double PerSecond) Rounds(Study study)
    {
        var compiled = new CompiledJumps(study);
        var (sampler, clock) = (compiled.CreateSampler(VectorWidth.Widest, listenerOfSetup: null), Stopwatch.StartNew());
        sampler.Sample(0, study.Settings.Samples, new BlockAverages(compiled.Tables.Plan), default);
        return (sampler.Rounds, sampler.Rounds / clock.Elapsed.TotalSeconds);
    }

    /// <summary>Each contestant's results, turn by turn.</summary>
    public static double[][] InTurns(params Func<double>[] contestants)
    {
        double[][] turns = [.. Enumerable.Range(0, Turns).Select(_ => Array.ConvertAll(contestants, contestant => contestant()))];
        return [.. contestants.Select((_, i) => Array.ConvertAll(turns, turn => turn[i]))];
    }

    public static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    public static void Report(string what, double[] values, double[] yardstick, string unit = "samples/s") =>
        Console.WriteLine($"  {what,-52}{Median(values.Zip(yardstick, (a, b) => a / b)),8:F2} ×   ({Median(values):0.00e0} against {Median(yardstick):0.00e0} {unit})");

    public static string Execute(string program, string[] arguments, bool withoutAvx512 = false)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_EnableAVX512"] = withoutAvx512 ? "0" : "1";
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        string errors = process.StandardError.ReadToEnd();
        Task.WaitAll(output, process.WaitForExitAsync());
        return process.ExitCode == 0 ? errors : throw new InvalidOperationException($"{program} failed: {errors}");
    }

    /// <summary>A figure and the peak memory in MB, from a fresh process. That is the only way to switch AVX-512 off, or to see a peak.</summary>
    public static (double Value, double Megabytes) InChild(string what, string subject, bool withoutAvx512 = false)
    {
        double[] numbers = [.. Execute(Environment.ProcessPath!, [ChildCommand, what, subject], withoutAvx512).Split(' ').Select(Parse)];
        return (numbers[0], numbers[1]);
    }

    public static void AsChild(string what, string subject)
    {
        var clock = Stopwatch.StartNew();
        double Seconds(object _) => clock.Elapsed.TotalSeconds;
        double value = what switch
        {
            "avx2" when VectorWidth.Widest == 256 => Rate(WarmedUp(StudyFile.Load(subject))),
            "load" => Seconds(new CompiledJumps(StudyFile.Load(subject))),
            "read" => Seconds(RecordedData.SumOfAllCells(subject)),
            "analyze" => Seconds(ExperimentFile.Analyze(subject)),
            _ => throw new ArgumentException($"cannot measure '{what}' at {VectorWidth.Widest} bits"),
        };
        Console.Error.Write($"{value} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}");
    }

    /// <summary>Runs a little of a study, so that the JIT's work is not timed.</summary>
    public static Study WarmedUp(Study study)
    {
        Rate(study.Where(run => run with { Samples = Math.Min(run.Samples, 100_000) }));
        return study;
    }

    public static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
