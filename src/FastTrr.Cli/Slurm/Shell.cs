namespace FastTrr.Cli.Slurm;

/// <summary>Writes words so that bash reads them back unchanged, whatever a user put in them.</summary>
internal static class Shell
{
    private const string HarmlessPunctuation = "_-+=/.,:%";

    public static string CommandLine(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    public static string Quote(string word)
    {
        if (word.Length > 0 && word.All(IsHarmless))
        {
            return word;
        }

        // Nothing is special between single quotes. To write one, close them, escape it, and open them again.
        return "'" + word.Replace("'", @"'\''") + "'";
    }

    private static bool IsHarmless(char character) =>
        char.IsAsciiLetterOrDigit(character) || HarmlessPunctuation.Contains(character);
}
