namespace FastTrr.IO.Tables;

/// <summary>What LAMMPS's <c>fix ave/time</c> writes in scalar mode.</summary>
internal static class LammpsAverages
{
    /// <summary>The file does not say whether it was averaged. The notice names none, so that many give one.</summary>
    public const string Notice =
        "The data are headed \"Time-averaged data\". Unless fix ave/time had Nrepeat = 1, each row is an average "
        + "over time, which biases the responses. Record single instants, as with fix ave/time 100 1 100.";

    public static bool Recognises(IEnumerable<string> lines) =>
        lines.Any(line => line.StartsWith("# Time-averaged data", StringComparison.Ordinal));
}
