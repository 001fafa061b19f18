using System.Text.RegularExpressions;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>The MatrixMarket format, sparse or dense.</summary>
internal static partial class MatrixMarketFile
{
    [GeneratedRegex(@"^%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(?:real|double|integer)\s+(general|symmetric)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex MarketHeader { get; }

    /// <summary>Reads the lines that follow the header.</summary>
    public static Matrix Read(LineReader lines, string header, string path)
    {
        if (MarketHeader.Match(header) is not { Success: true } kind)
        {
            throw InputException.Because($"{path}:{lines.Number}: a rate matrix must be a real or integer matrix, general or symmetric");
        }

        bool sparse = kind.Groups[1].Value[0] is 'c' or 'C', symmetric = kind.Groups[2].Value[0] is 's' or 'S';
        var fields = new Fields();
        InputException Fault(string cause) => InputException.Because($"{path}:{lines.Number}: {cause}");
        double Number(int i) => Numbers.TryParse(fields[i], decimalComma: true, out double value) ? value : throw Fault($"value {i + 1} is not a number");
        long Whole(int i, long least, long most) => Number(i) is var x && double.IsInteger(x) && x >= least && x <= most ? (long)x : throw Fault($"value {i + 1} must be a whole number from {least} to {most}");
        bool Next(int count)
        {
            while (lines.TryRead(out var line))
            {
                if (!Layout.IsComment(line.Span, numeric: true) && (!fields.Split(line, Fields.Blanks) || fields.Count > 0))
                {
                    return fields.Count == count ? true : throw Fault($"expected {count} values in the line");
                }
            }

            return false;
        }

        var matrix = Next(sparse ? 3 : 2) ? new Matrix(path, Whole(0, 0, int.MaxValue), Whole(1, 0, int.MaxValue)) : throw Fault("the size line is missing");
        long size = matrix.Size, promised = sparse ? Whole(2, 0, size * size) : symmetric ? size * (size + 1) / 2 : size * size, read = 0;
        for (long row = 0, column = 0; Next(sparse ? 3 : 1) && ++read <= promised;)
        {
            (row, column) = sparse ? (Whole(0, 1, size) - 1, Whole(1, 1, size) - 1) : (row, column);
            matrix.Add((int)row, (int)column, Number(sparse ? 2 : 0));
            matrix.Add((int)column, (int)row, symmetric && row != column ? Number(sparse ? 2 : 0) : 0);
            (row, column) = row + 1 < size ? (row + 1, column) : (symmetric ? column + 1 : 0, column + 1);
        }

        return read == promised ? matrix : throw Fault($"the size line promises {promised} entries, but the file has {(read > promised ? "more" : read)}");
    }
}
