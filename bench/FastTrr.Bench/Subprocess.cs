using System.Diagnostics;
using System.Globalization;

namespace FastTrr.Bench;

/// <summary>Runs other programs. Those that measure something write their figures to standard error.</summary>
internal static class Subprocess
{
    /// <summary>Returns what the program wrote to standard error.</summary>
    public static string Run(string program, string[] arguments, bool withoutAvx512 = false)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_EnableAVX512"] = withoutAvx512 ? "0" : "1";
        using Process process = Process.Start(start)!;

        // Both pipes are read at once, or the program could fill one and wait for ever.
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        string errors = process.StandardError.ReadToEnd();
        Task.WaitAll(output, process.WaitForExitAsync());
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} failed: {errors}");
        }

        return errors;
    }

    /// <summary>One of the words of a program's report, as a number.</summary>
    public static double NumberIn(string report, int word) =>
        double.Parse(report.Split(' ')[word], CultureInfo.InvariantCulture);
}
