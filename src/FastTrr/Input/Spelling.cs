using System.Globalization;

namespace FastTrr.Input;

/// <summary>Finds the known word that a mistyped one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestWord = 80;

    /// <summary>The end of a sentence about an unknown word: the nearest known one, or else the first few.</summary>
    public static string Hint(string word, IEnumerable<string> known)
    {
        if (Nearest(word, known) is { } nearest)
        {
            // macOS may save é as e and an accent. Without ICU, which cluster nodes often lack, the two cannot be matched.
            bool decomposed = (word + nearest).Any(c => char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark);
            return $"; did you mean {Quote(nearest)}?{(decomposed ? " One has a separate accent character; save both files in the same Unicode form." : "")}";
        }

        string[] first = [.. known.Take(13).Select(Quote)];
        return first.Length == 0 ? "" : $"; expected one of {string.Join(", ", first.Take(12))}{(first.Length > 12 ? ", …" : "")}";
    }

    /// <summary>Null if no known word is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) =>
        known.Select(candidate => (candidate, distance: Distance(word, candidate))).DefaultIfEmpty().MinBy(pair => pair.distance) is var (nearest, distance)
        && distance <= Math.Min(word.Length - 1, 1 + word.Length / 3) ? nearest : null;

    /// <summary>A user's text in quotes, cut short and without control characters, fit for a message.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > LongestWord ? text[..LongestWord] + "…" : text)}'";

    /// <summary>"1 sample", "2,000 samples".</summary>
    public static string Count(long count, string noun, string? plural = null) => FormattableString.Invariant($"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>The position of a name, in its own letter case if possible and otherwise in any; −1 if absent.</summary>
    public static int IndexOf(IEnumerable<string> names, string name)
    {
        List<string> list = [.. names];
        int exact = list.IndexOf(name);
        return exact >= 0 ? exact : list.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private static int Distance(string a, string b)
    {
        if (a.Length > LongestWord || b.Length > LongestWord)
        {
            return int.MaxValue;
        }

        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = diagonal + (char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[b.Length];
    }
}
