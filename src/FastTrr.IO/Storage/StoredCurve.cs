using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>
/// A curve in a table that has a row for each time. Some columns label the curve and are the same in all its rows.
/// The others hold its values.
/// </summary>
internal sealed class StoredCurve
{
    private readonly Headings headings;
    private readonly string[] texts;
    private readonly double[] numbers;

    /// <summary>For each column of values, its cells.</summary>
    private readonly List<double>[] values;

    private StoredCurve(Headings headings, string[] texts, double[] numbers, int likelyRows)
    {
        this.headings = headings;
        this.texts = texts;
        this.numbers = numbers;
        values = Array.ConvertAll(headings.Values, _ => new List<double>(likelyRows));
    }

    private int Rows => values[0].Count;

    /// <summary>Reads a whole table. A new curve starts wherever a label changes.</summary>
    public static List<StoredCurve> ReadAll(ParquetTable table, Headings headings)
    {
        int[] textColumns = [.. headings.TextLabels.Select(table.Require)];
        int[] numberColumns = [.. headings.NumberLabels.Select(table.Require)];
        int[] valueColumns = [.. headings.Values.Select(table.Require)];

        List<StoredCurve> curves = [];
        while (table.MoveNext())
        {
            string[] texts = Array.ConvertAll(textColumns, table.Text);
            double[] numbers = Array.ConvertAll(numberColumns, table.Number);
            if (curves.Count == 0 || !curves[^1].HasLabels(texts, numbers))
            {
                curves.Add(new StoredCurve(headings, texts, numbers, likelyRows: curves.LastOrDefault()?.Rows ?? 0));
            }

            foreach (var (cells, column) in curves[^1].values.Zip(valueColumns))
            {
                cells.Add(table.NumberOrNaN(column));
            }
        }

        return curves;
    }

    public string Text(string column) => texts[Array.IndexOf(headings.TextLabels, column)];

    public double Number(string column) => numbers[Array.IndexOf(headings.NumberLabels, column)];

    /// <summary>A column over time, with NaN for null, and throughout if it was not read.</summary>
    public double[] Values(string column)
    {
        int index = Array.IndexOf(headings.Values, column);
        return index < 0 ? [.. Enumerable.Repeat(double.NaN, Rows)] : [.. values[index]];
    }

    /// <summary>The same, or null if the column is null throughout.</summary>
    public double[]? ValuesIfAny(string column)
    {
        double[] cells = Values(column);
        return cells.All(double.IsNaN) ? null : cells;
    }

    private bool HasLabels(string[] otherTexts, double[] otherNumbers) =>
        texts.SequenceEqual(otherTexts) && numbers.SequenceEqual(otherNumbers);

    /// <summary>The names of the columns to read, by the part that they play.</summary>
    internal sealed record Headings(string[] TextLabels, string[] NumberLabels, string[] Values);
}
