using System.CommandLine;
using FastTrr.Input;
using FastTrr.IO.Toml;
using FastTrr.Spectra;

namespace FastTrr.Cli.Commands.Options;

/// <summary>The frequencies of a spectrum, and its settling time.</summary>
internal static class SpectrumOptions
{
    public static void AddFrequencies(this Command command)
    {
        command.AddOption("--omega", "Angular frequencies: 0.1,1,10, or 0.01:100:25 for 25 on a logarithmic scale.");
        command.AddOption("--settle", "The time to wait for the transient. Default: chosen.");
    }

    /// <summary>Null if none are given.</summary>
    public static double[]? Omegas(this ParseResult parsed)
    {
        var items = parsed.Value("--omega")?.AsItems();
        return items is null ? null : Guard(() => Frequencies.Checked(items.SelectMany(Expand)));
    }

    public static double? SettlingTime(this ParseResult parsed)
    {
        double? time = parsed.Value("--settle")?.AsNumber();
        return Guard(() => Settling.Checked(time));
    }

    /// <summary>The library's keys are the options' names.</summary>
    private static T Guard<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException fault) when (fault.Key is not null)
        {
            throw InputException.Because($"--{fault.Key}: {fault.Cause}");
        }
    }

    private static double[] Expand(Node item)
    {
        Node[] parts = [.. item.AsText().Split(':').Select(part => item with { Value = part })];
        if (parts.Length == 1)
        {
            return [item.AsNumber()];
        }

        if (parts.Length != 3)
        {
            throw item.Fault($"a range is FIRST:LAST:COUNT, such as 0.01:100:25");
        }

        double[] ends = Frequencies.Checked([parts[0].AsNumber(), parts[1].AsNumber()]);
        int count = parts[2].AsInt();
        if (ends.Length < 2 || count is < 2 or > Limits.Frequencies)
        {
            throw item.Fault($"a range needs two different ends, and a count from 2 to {Limits.Frequencies:N0}");
        }

        return Frequencies.Logarithmic(ends[0], ends[1], count);
    }
}
