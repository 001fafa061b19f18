using System.Text;

namespace FastTrr.Input;

/// <summary>Enum members as files and options spell them: PathWeight is path_weight.</summary>
internal static class Keyword
{
    public static string Of<T>(T value)
        where T : struct, Enum
    {
        var word = new StringBuilder();
        foreach (char letter in value.ToString())
        {
            if (char.IsUpper(letter) && word.Length > 0)
            {
                word.Append('_');
            }

            word.Append(char.ToLowerInvariant(letter));
        }

        return word.ToString();
    }

    /// <summary>Takes any letter case, and hyphens for underscores.</summary>
    public static T Parse<T>(string word, string key)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] known = Array.ConvertAll(values, Of);
        int index = Spelling.IndexOf(known, word.Trim().Replace('-', '_'));
        if (index < 0)
        {
            throw InputException.At(key, $"unknown value {Spelling.Quote(word)}{Spelling.Hint(word, known)}");
        }

        return values[index];
    }
}
