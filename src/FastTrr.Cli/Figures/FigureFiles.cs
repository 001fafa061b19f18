using FastTrr.IO.Storage;

namespace FastTrr.Cli.Figures;

/// <summary>Gives each observable's figure a file of its own, such as responses-X.svg.</summary>
internal static class FigureFiles
{
    /// <summary>Well within any file system's limit on names.</summary>
    private const int MostCharacters = 60;

    public static IEnumerable<OutputFile> For(
        IEnumerable<string> observables,
        string prefix,
        Action<Stream, string> drawObservable)
    {
        // Some file systems take names that differ only in letter case for the same file.
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string observable in observables.Distinct())
        {
            string stem = $"{prefix}-{SafeInFileName(observable)}";
            string name = $"{stem}.svg";
            for (int number = 2; taken.Contains(name); number++)
            {
                name = $"{stem}-{number}.svg";
            }

            taken.Add(name);
            yield return new OutputFile(name, stream => drawObservable(stream, observable));
        }
    }

    private static string SafeInFileName(string observable) =>
        string.Concat(observable.Take(MostCharacters).Select(character => IsSafe(character) ? character : '_'));

    private static bool IsSafe(char character) => char.IsLetterOrDigit(character) || character is '-' or '_';
}
