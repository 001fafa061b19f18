using System.Globalization;
using FastTrr.IO.Text;
using nietras.SeparatedValues;

namespace FastTrr.IO.Tables;

/// <summary>UTF-8 with commas, decimal points, and empty cells for nulls.</summary>
internal sealed class CsvTableWriter(Stream stream) : ITableWriter
{
    private readonly SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true, CultureInfo = CultureInfo.InvariantCulture }).To(stream, leaveOpen: true);

    public void Write(IReadOnlyList<Column> batch)
    {
        string[] names = [.. batch.Select(column => AsText(column.Name))];
        for (int i = 0; i < batch[0].Values.Length; i++)
        {
            using var row = writer.NewRow();
            for (int c = 0; c < names.Length; c++)
            {
                row[names[c]].Set(batch[c].Values.GetValue(i) switch
                {
                    string text => AsText(text),
                    var number => Convert.ToString(number, CultureInfo.InvariantCulture),
                });
            }
        }
    }

    public void Finish() => writer.Dispose();

    /// <summary>A spreadsheet would run a name that looks like a formula. An apostrophe keeps it text.</summary>
    private static string AsText(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r', _, ..] && !Numbers.TryParsePlain(text, out _) ? "'" + text : text;
}
