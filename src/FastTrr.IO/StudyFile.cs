using FastTrr.IO.Studies;

namespace FastTrr.IO;

/// <summary>Reads and writes study files.</summary>
public static class StudyFile
{
    /// <summary>Reads a TOML study file, or a built-in study such as <c>four-state-step</c>.</summary>
    /// <param name="pathOrName">The file or the name.</param>
    /// <param name="notices">Receives what was inferred on the way, such as a rate matrix's orientation.</param>
    /// <exception cref="InputException">
    /// The study is not valid. The message names the file, line, key and cause.
    /// </exception>
    public static Study Load(string pathOrName, ICollection<string>? notices = null)
    {
        var source = StudySource.Load(pathOrName);
        foreach (string notice in source.Document.Notices)
        {
            notices?.Add(notice);
        }

        return source.Study;
    }

    /// <summary>A study as self-contained TOML, which runs to the same numbers.</summary>
    public static string ToToml(Study study) => StudyWriter.ToToml(study);
}
