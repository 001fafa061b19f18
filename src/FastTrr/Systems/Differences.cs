using FastTrr.Formulas.Indexed;
using static System.FormattableString;

namespace FastTrr.Systems;

/// <summary>Collects what differs between two studies, in the words of the study file.</summary>
internal sealed class Differences
{
    private readonly List<string> found = [];

    /// <summary>All the differences in one phrase, or null if there are none.</summary>
    public string? Summary => found.Count == 0 ? null : string.Join("; ", found);

    /// <summary>Notes two values of a key if they differ, and returns whether they do.</summary>
    public bool Compare<T>(string key, T first, T second)
    {
        if (EqualityComparer<T>.Default.Equals(first, second))
        {
            return false;
        }

        found.Add(Invariant($"{key} is {Shown(first)} against {Shown(second)}"));
        return true;
    }

    /// <summary>The same for two lists, of which only the first difference is noted.</summary>
    /// <param name="key">The lists' key.</param>
    /// <param name="first">One list.</param>
    /// <param name="second">The other.</param>
    /// <param name="describe">Words an entry, if its own text will not do.</param>
    public bool CompareLists<T>(
        string key, IReadOnlyList<T> first, IReadOnlyList<T> second, Func<T, string>? describe = null)
    {
        for (int i = 0; i < Math.Min(first.Count, second.Count); i++)
        {
            if (EqualityComparer<T>.Default.Equals(first[i], second[i]))
            {
                continue;
            }

            string entry = first.Count == 1 ? key : $"entry {i + 1} of {key}";
            return describe is null
                ? Compare(entry, first[i], second[i])
                : Compare(entry, describe(first[i]), describe(second[i]));
        }

        return Compare($"the length of {key}", first.Count, second.Count);
    }

    /// <summary>The same for two formulas, whose spaces do not matter.</summary>
    public bool CompareFormulas(string key, string first, string second) =>
        Compare(key, WithoutSpaces(first), WithoutSpaces(second));

    /// <summary>The same for the formulas of two models, which have the same keys.</summary>
    public void CompareFormulas(IEnumerable<IndexedFormula> first, IEnumerable<IndexedFormula> second)
    {
        foreach (var (mine, theirs) in first.Zip(second))
        {
            CompareFormulas(mine.Key, mine.Text, theirs.Text);
        }
    }

    public static string WithoutSpaces(string formula) =>
        string.Concat(formula.Where(letter => !char.IsWhiteSpace(letter)));

    private static object Shown(object? value) => value ?? "not set";
}
