using FastTrr.IO.Studies;
using FastTrr.IO.Text;
using FastTrr.Spectra;
using FastTrr.Systems;
using static System.FormattableString;

namespace FastTrr.IO.Storage;

/// <summary>
/// Finds the frequencies that an earlier command has finished. Their table is all the checkpoint it needs.
/// </summary>
internal static class EarlierSpectrum
{
    /// <summary>Null if the folder has no spectrum.</summary>
    /// <param name="folder">Where to look.</param>
    /// <param name="study">What is asked for now. It may have further frequencies.</param>
    /// <param name="isExact">Whether it is to be solved, and not sampled.</param>
    /// <param name="settlingTime">The one that is asked for, if any.</param>
    /// <exception cref="InputException">The folder's spectrum is of something else.</exception>
    public static Spectrum? In(OutputFolder folder, SpectrumStudy study, bool isExact, double? settlingTime)
    {
        if (!Authorship.IsOwn(folder[SpectrumTable.Stored.ParquetName]))
        {
            return null;
        }

        using var notInputs = Inputs.Apart();
        var earlier = SpectrumTable.Read(folder.Path);
        if (Difference(earlier, study, isExact, settlingTime) is { } difference)
        {
            throw InputException.Because(
                $"cannot resume, because the spectrum in {folder.Path} differs from this one: {difference}");
        }

        return earlier;
    }

    private static string? Difference(Spectrum earlier, SpectrumStudy study, bool isExact, double? settlingTime)
    {
        if (earlier.IsExact != isExact)
        {
            return earlier.IsExact ? "it is exact" : "it was sampled";
        }

        if (settlingTime is not null && settlingTime != earlier.SettlingTime)
        {
            return Invariant($"the settling time is {earlier.SettlingTime} against {settlingTime}");
        }

        double[] others = [.. earlier.Omegas.Except(study.Omegas)];
        if (others.Length > 0)
        {
            return Invariant($"it has ω = {others[0]}, which --omega must list too");
        }

        if (earlier.Description == StudyWriter.OfSpectrum(study.Study))
        {
            return null;
        }

        var stored = StudySource.Parse(earlier.Description ?? "", SpectrumTable.Stored.ParquetName);
        return StudyDifference.Between(stored, study.Study, anySampling: false);
    }
}
