namespace FastTrr.IO.Tables;

/// <summary>Says things about the lines of one file.</summary>
/// <param name="file">Its name.</param>
/// <param name="notices">Takes the notes.</param>
internal sealed class Remarks(string file, ICollection<string> notices)
{
    private readonly HashSet<string> noted = [];

    /// <summary>Each note is given once, for the first line that it is true of.</summary>
    public void Note(long line, string text)
    {
        if (noted.Add(text))
        {
            notices.Add($"{file}:{line}: {text}");
        }
    }

    public InputException Fault(long line, string cause) => InputException.Because($"{file}:{line}: {cause}");
}
