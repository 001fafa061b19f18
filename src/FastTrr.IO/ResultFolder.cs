using FastTrr.IO.Storage;
using FastTrr.IO.Text;

namespace FastTrr.IO;

/// <summary>Stores results as Parquet tables in a folder, in the same form as the command line does.</summary>
public static class ResultFolder
{
    /// <summary>
    /// Writes responses.parquet, moments.parquet and, for a run, its checkpoint. Either all are written or none.
    /// </summary>
    /// <param name="result">What to store.</param>
    /// <param name="folder">Where. It is created if need be.</param>
    /// <param name="overwrite">
    /// Whether to replace earlier results, and other files of the same names. A study, table or data file that this
    /// process has read is never replaced.
    /// </param>
    /// <param name="csv">Whether to write the tables as CSV too.</param>
    /// <exception cref="InputException">
    /// The folder cannot be written, is in use, or holds files that may not be replaced.
    /// </exception>
    /// <exception cref="IOException">Writing failed. Earlier files are unchanged.</exception>
    public static void Write(Result result, string folder, bool overwrite = false, bool csv = false) =>
        Replace(folder, overwrite, ResultTables.Files(result, csv));

    /// <summary>Writes spectrum.parquet. The arguments and the failures are those of <see cref="Write"/>.</summary>
    public static void WriteSpectrum(Spectrum spectrum, string folder, bool overwrite = false, bool csv = false) =>
        Replace(folder, overwrite, SpectrumTable.Files(spectrum, csv));

    /// <summary>
    /// Reads stored results. With their checkpoint in the folder, they can be passed to <see cref="Simulation.Merge"/>.
    /// </summary>
    /// <exception cref="InputException">The files are missing, damaged, or from a later release.</exception>
    public static Result Read(string folder)
    {
        // A program may look at a folder's results, and later renew them.
        using var notInputs = Inputs.Apart();
        return ResultTables.Read(folder, withState: true);
    }

    /// <summary>Reads a stored spectrum.</summary>
    /// <exception cref="InputException">The file is missing, damaged, or from a later release.</exception>
    public static Spectrum ReadSpectrum(string folder)
    {
        using var notInputs = Inputs.Apart();
        return SpectrumTable.Read(folder);
    }

    private static void Replace(string folder, bool overwrite, IEnumerable<OutputFile> files)
    {
        var rule = Overwrite.OwnFiles(force: overwrite) with { HowToForce = "set overwrite" };
        using var output = OutputFolder.Claim(folder, rule, mayHoldResults: overwrite, "set overwrite to replace them");
        output.Replace(files);
    }
}
