using System.Globalization;

namespace FastTrr.Input;

/// <summary>Finds the known word that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>A longer text is cut short in a message, and is not searched for typing errors.</summary>
    private const int LongestWord = 80;

    /// <summary>The most known words that a hint lists.</summary>
    private const int MostListed = 12;

    /// <summary>A word may have one typing error, and one more for each so many letters.</summary>
    private const int LettersPerError = 3;

    /// <summary>The end of a sentence about an unknown word: the nearest known one, or else the first few.</summary>
    public static string Hint(string word, IEnumerable<string> known)
    {
        string? nearest = Nearest(word, known);
        return nearest is null ? ListChoices(known) : Suggest(word, nearest);
    }

    /// <summary>Null if no known word is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        string? nearest = known.MinBy(candidate => Distance(word, candidate));
        if (nearest is null)
        {
            return null;
        }

        // With an error in every letter, any short word would pass for any other.
        int mostErrors = Math.Min(word.Length - 1, 1 + word.Length / LettersPerError);
        return Distance(word, nearest) <= mostErrors ? nearest : null;
    }

    /// <summary>A user's text in quotes, cut short and without control characters, fit for a message.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > LongestWord ? text[..LongestWord] + "…" : text;
        return $"'{Printable(shown)}'";
    }

    /// <summary>"1 sample", "2,000 samples".</summary>
    public static string Count(long count, string noun, string? plural = null)
    {
        plural ??= noun + "s";
        return FormattableString.Invariant($"{count:N0} {(count == 1 ? noun : plural)}");
    }

    /// <summary>Such as "-0.1, 0, 0.1".</summary>
    public static string Numbers(IEnumerable<double> values) =>
        string.Join(", ", values.Select(value => FormattableString.Invariant($"{value:g6}")));

    /// <summary>The text with a space in place of each control character.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>The position of a name, in its own letter case or else in any; −1 if absent.</summary>
    public static int IndexOf(IEnumerable<string> names, string name)
    {
        List<string> list = [.. names];
        int exact = list.IndexOf(name);
        return exact >= 0 ? exact : list.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private static string Suggest(string word, string nearest)
    {
        string suggestion = $"; did you mean {Quote(nearest)}?";

        // macOS may save é as e and an accent. Without ICU, which cluster nodes often lack, the two cannot be matched.
        if (HasSeparateAccent(word) || HasSeparateAccent(nearest))
        {
            suggestion += " One has a separate accent character; save both files in the same Unicode form.";
        }

        return suggestion;
    }

    private static bool HasSeparateAccent(string word) =>
        word.Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark);

    private static string ListChoices(IEnumerable<string> known)
    {
        string[] choices = [.. known.Take(MostListed + 1).Select(Quote)];
        if (choices.Length == 0)
        {
            return "";
        }

        if (choices.Length > MostListed)
        {
            choices[^1] = "…";
        }

        return $"; expected one of {string.Join(", ", choices)}";
    }

    /// <summary>Levenshtein's distance: the fewest letters to insert, delete or replace. Case is ignored.</summary>
    private static int Distance(string a, string b)
    {
        if (a.Length > LongestWord || b.Length > LongestWord)
        {
            return int.MaxValue;
        }

        // Entry j is the distance from the letters of a so far to the first j of b.
        int[] previous = [.. Enumerable.Range(0, b.Length + 1)];
        int[] current = new int[b.Length + 1];
        foreach (char letter in a)
        {
            current[0] = previous[0] + 1;
            for (int j = 1; j <= b.Length; j++)
            {
                bool isSame = char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]);
                int byReplacing = previous[j - 1] + (isSame ? 0 : 1);
                int byDeleting = previous[j] + 1;
                int byInserting = current[j - 1] + 1;
                current[j] = Math.Min(byReplacing, Math.Min(byDeleting, byInserting));
            }

            (previous, current) = (current, previous);
        }

        return previous[b.Length];
    }
}
