using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>Ways to write a matrix that are no table. Read as one, they fail for a misleading reason.</summary>
internal static class OtherNotations
{
    /// <summary>Three rows show a triangle.</summary>
    private const int TellingRows = 3;

    public static void Refuse(string path)
    {
        var reader = new LineReader(InputFile.OpenText(path, notices: []), path);
        using var lines = new PreviewedLines(reader, new TableRequest(Wanted: [], IsNumeric: true));
        List<int> lengths = [];
        foreach (var (index, line) in lines.Preview.Index())
        {
            if (IsPrinted(line.Trim()))
            {
                throw InputException.Because(
                    $"{path}:{lines.NumberOf(index)}: the brackets show a printed matrix, which may be rounded.",
                    $"Save it as a table, as numpy.savetxt does, or as .npy");
            }

            string[] cells = Fields.Of(line, Fields.Separators.FirstOrDefault(line.Trim().Contains, Fields.Blanks));
            if (!Cells.IsNumber(cells.LastOrDefault()))
            {
                continue;
            }

            lengths.Add(cells.Count(cell => Cells.IsNumber(cell)));
            if (lengths.Count < TellingRows)
            {
                continue;
            }

            if (IsTriangle(lengths))
            {
                throw InputException.Because(
                    $"{path}:{lines.NumberOf(index)}: the rows up to here have {string.Join(", ", lengths)} values,",
                    $"as in a triangular matrix. A rate matrix must be square, with the rates in both directions");
            }

            return;
        }
    }

    private static bool IsPrinted(string line) =>
        line.StartsWith("[[", StringComparison.Ordinal) || line.StartsWith("array(", StringComparison.Ordinal);

    private static bool IsTriangle(List<int> lengths)
    {
        int growth = lengths[1] - lengths[0];
        return Math.Abs(growth) == 1 && lengths[2] - lengths[1] == growth;
    }
}
