using System.Globalization;
using FastTrr.IO.Text;
using nietras.SeparatedValues;

namespace FastTrr.IO.Tables;

/// <summary>UTF-8 with commas, decimal points, and empty cells for nulls.</summary>
internal sealed class CsvTableWriter(Stream stream) : ITableWriter
{
    private readonly SepWriter writer = Sep.New(',')
        .Writer(options => options with { Escape = true, CultureInfo = CultureInfo.InvariantCulture })
        .To(stream, leaveOpen: true);

    public void Write(IReadOnlyList<Column> batch)
    {
        string[] names = [.. batch.Select(column => AsText(column.Name))];
        int rows = batch[0].Values.Length;
        for (int row = 0; row < rows; row++)
        {
            using var cells = writer.NewRow();
            for (int column = 0; column < names.Length; column++)
            {
                object? value = batch[column].Values.GetValue(row);
                cells[names[column]].Set(Format(value));
            }
        }
    }

    public void Finish() => writer.Dispose();

    private static string? Format(object? value) =>
        value is string text ? AsText(text) : Convert.ToString(value, CultureInfo.InvariantCulture);

    /// <summary>A spreadsheet would run a name that looks like a formula. An apostrophe keeps it text.</summary>
    private static string AsText(string text)
    {
        bool startsLikeFormula = text.Length > 1 && text[0] is '=' or '+' or '-' or '@' or '\t' or '\r';
        return startsLikeFormula && !Numbers.TryParsePlain(text, out _) ? "'" + text : text;
    }
}
