using System.Diagnostics;
using System.Runtime.InteropServices;
using FastTrr.Tests.IO;
using Xunit.Abstractions;

namespace FastTrr.Tests.Validation;

/// <summary>The peak memory of the command on large arrays, as docs/performance.md gives it.</summary>
public class ArrayMemoryTests(ITestOutputHelper log) : Scratch
{
    private const long MostBytes = 300_000_000;

    /// <summary>The system forgets the peak when the process ends, so it is read this often until then.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(5);

    [LongTheory]
    [InlineData(1, 1000, 10_000)]
    [InlineData(1, 10_000, 10_000)]
    [InlineData(1, 100, 100_000)]
    [InlineData(1, 1000, 100_000)]
    [InlineData(5, 200, 10_000)]
    [InlineData(5, 2000, 10_000)]
    [InlineData(5, 20, 100_000)]
    [InlineData(7, 15, 100_000)]
    public void ArraysInEitherOrientationTakeLittleMemory(int setups, int trajectories, int times)
    {
        long inRows = PeakOfAnalysis(setups, (trajectories, times), trajectoriesIn: "rows");
        long inColumns = PeakOfAnalysis(setups, (times, trajectories), trajectoriesIn: "columns");

        log.WriteLine($"{inRows / 1e6:F0} MB in rows, {inColumns / 1e6:F0} MB in columns");
        Assert.InRange(inRows, 1, MostBytes);
        Assert.InRange(inColumns, 1, MostBytes);
    }

    private static long PeakOf(Process process)
    {
        long peak = 0;
        try
        {
            while (!process.WaitForExit(Glance))
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            // It ended between the wait and the reading.
        }

        return peak;
    }

    private long PeakOfAnalysis(int setups, (int Rows, int Columns) shape, string trajectoriesIn)
    {
        string FileOf(int setup) => $"{{ path = '{WriteNoise(setup, shape)}', epsilon = {setup - setups / 2}e-1 }}";

        string experiment = Write("arrays.toml", $"""
            [data]
            files = [{string.Join(", ", Enumerable.Range(0, setups).Select(FileOf))}]
            time_step = 0.01
            trajectories_in = '{trajectoriesIn}'
            [perturbation]
            potential = 'x'
            """);

        using var process = Launch("analyze", experiment, "--output", At("results"), "--force");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        long peak = PeakOf(process);
        Assert.Equal(0, process.ExitCode);
        return peak;
    }

    private string WriteNoise(int setup, (int Rows, int Columns) shape)
    {
        var random = new Random(setup);
        string name = $"setup-{setup}.npy";
        using var file = File.Create(At(name));
        file.Write(NumPyBytes.Of($"{shape.Rows}, {shape.Columns}", values: []));
        for (int row = 0; row < shape.Rows; row++)
        {
            double[] values = [.. Enumerable.Range(0, shape.Columns).Select(_ => random.NextDouble())];
            file.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        return name;
    }
}
