using System.Globalization;
using System.Numerics;
using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Storage;

/// <summary>A spectrum as tables, and back. docs/formats.md gives the columns.</summary>
internal static class SpectrumTable
{
    private const string SettleKey = "fasttrr.settle";

    public static readonly StoredTable Stored = new("spectrum");

    /// <summary>The exact harmonics at enough frequencies for the lines of a figure.</summary>
    public static readonly StoredTable ExactCurves = new("exact-curves");

    public static IEnumerable<OutputFile> Files(Spectrum spectrum, bool csv)
    {
        string? source = spectrum.Study is null ? spectrum.Description : StudyWriter.OfSpectrum(spectrum.Study);
        var metadata = new CommonMetadata(source, spectrum.IsPartial, spectrum.Warnings, spectrum.Units).ToEntries();
        if (spectrum.SettlingTime is { } time)
        {
            metadata[SettleKey] = Numbers.Format(time);
        }

        var files = Stored.Files([Columns(spectrum.Harmonics)], metadata, csv);
        return spectrum.ExactCurves.Count == 0
            ? files
            : files.Concat(ExactCurves.Files([Columns(new Spectrum(spectrum.ExactCurves).Harmonics)], metadata, csv));
    }

    public static Spectrum Read(string folder)
    {
        using var table = Stored.Open(folder);
        using var curves = ExactCurves.IsIn(folder) ? ExactCurves.Open(folder) : null;
        var metadata = CommonMetadata.Read(table.Metadata);
        string? settle = table.Metadata.GetValueOrDefault(SettleKey);
        return new Spectrum(ReadRows(table))
        {
            Description = metadata.Source,
            IsPartial = metadata.IsPartial,
            Warnings = metadata.Warnings,
            Units = metadata.Units,
            SettlingTime = double.TryParse(settle, CultureInfo.InvariantCulture, out double time) ? time : null,
            ExactCurves = curves is null ? [] : ReadRows(curves),
        };
    }

    private static Column[] Columns(IReadOnlyList<Harmonic> rows) =>
    [
        new Column("observable", rows.Select(row => row.Observable).ToArray()),
        new Column("estimator", rows.Select(row => Keyword.Of(row.Estimator)).ToArray()),
        new Column("order", rows.Select(row => row.Order).ToArray()),
        new Column("harmonic", rows.Select(row => row.Multiple).ToArray()),
        new Column("omega", rows.Select(row => row.Omega).ToArray()),
        new Column("real", rows.Select(row => row.Value.Real).ToArray()),
        new Column("imag", rows.Select(row => row.Value.Imaginary).ToArray()),
        Column.Nullable("stderr_real", rows.Select(row => row.StandardError.Real)),
        Column.Nullable("stderr_imag", rows.Select(row => row.StandardError.Imaginary)),
        Column.Nullable("exact_real", rows.Select(row => row.Exact?.Real ?? double.NaN)),
        Column.Nullable("exact_imag", rows.Select(row => row.Exact?.Imaginary ?? double.NaN)),
        new Column("epsilon", rows.Select(row => row.Epsilon).ToArray()),
        new Column("samples", rows.Select(row => row.Samples).ToArray()),
        new Column("few_events", rows.Select(row => row.FewEvents ? 1 : 0).ToArray()),
    ];

    private static List<Harmonic> ReadRows(ParquetTable table)
    {
        List<Harmonic> rows = [];
        while (table.MoveNext())
        {
            rows.Add(ReadRow(table));
        }

        bool isSound = rows.Count > 0 && rows.All(row => row.Omega > 0 && row.Order > 0 && row.Multiple >= 0);
        if (!isSound)
        {
            throw InputException.Because($"{table.Name}: the table is empty, or is no spectrum");
        }

        return rows;
    }

    private static Harmonic ReadRow(ParquetTable table)
    {
        string Text(string column) => table.Text(table.Require(column));
        double Number(string column) => table.NumberOrNaN(table.Require(column));
        Complex Parts(string prefix) => new(Number($"{prefix}real"), Number($"{prefix}imag"));

        var estimator = Keyword.Parse<Estimator>(Text("estimator"), table.Name);
        var exact = Parts("exact_");
        int order = (int)Number("order");
        return new Harmonic(Text("observable"), estimator, order, (int)Number("harmonic"), Number("omega"))
        {
            Value = Parts(""),
            StandardError = Parts("stderr_"),
            Exact = Complex.IsNaN(exact) ? null : exact,
            Epsilon = Number("epsilon"),
            Samples = (long)Number("samples"),
            FewEvents = Number("few_events") == 1,
        };
    }
}
