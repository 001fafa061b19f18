using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>
/// A curve in a table that has a row for each time. Some columns label the curve and are the same in all its rows.
/// The others hold its values.
/// </summary>
internal sealed class StoredCurve
{
    /// <summary>So many rows take some 10 MB while they are written.</summary>
    private const int RowsPerBatch = 100_000;

    private readonly Headings headings;
    private readonly string[] texts;
    private readonly double[] numbers;
    private readonly List<double[]> rows = [];

    private StoredCurve(Headings headings, string[] texts, double[] numbers)
    {
        this.headings = headings;
        this.texts = texts;
        this.numbers = numbers;
    }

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
                curves.Add(new StoredCurve(headings, texts, numbers));
            }

            curves[^1].rows.Add(Array.ConvertAll(valueColumns, table.NumberOrNaN));
        }

        return curves;
    }

    /// <summary>Groups of whole curves, to be written one at a time.</summary>
    public static IEnumerable<T[]> InBatches<T>(IEnumerable<T> curves, int times) =>
        curves.Chunk(Math.Max(1, RowsPerBatch / times));

    /// <summary>A column to write, which repeats each curve's label at every time.</summary>
    public static Column LabelColumn<T>(string name, IEnumerable<T> labels, int times) =>
        new(name, labels.SelectMany(label => Enumerable.Repeat(label, times)).ToArray());

    public string Text(string column) => texts[Array.IndexOf(headings.TextLabels, column)];

    public double Number(string column) => numbers[Array.IndexOf(headings.NumberLabels, column)];

    /// <summary>A column over time, with NaN for null, and throughout if it was not read.</summary>
    public double[] Values(string column)
    {
        int index = Array.IndexOf(headings.Values, column);
        return [.. rows.Select(row => index < 0 ? double.NaN : row[index])];
    }

    /// <summary>The same, or null if the column is null throughout.</summary>
    public double[]? ValuesIfAny(string column)
    {
        double[] values = Values(column);
        return values.All(double.IsNaN) ? null : values;
    }

    private bool HasLabels(string[] otherTexts, double[] otherNumbers) =>
        texts.SequenceEqual(otherTexts) && numbers.SequenceEqual(otherNumbers);

    /// <summary>The names of the columns to read, by the part that they play.</summary>
    internal sealed record Headings(string[] TextLabels, string[] NumberLabels, string[] Values);
}
