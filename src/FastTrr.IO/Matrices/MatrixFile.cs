using FastTrr.IO.Arrays;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>
/// Reads a square matrix from a file of one array, MatrixMarket or dense text. The content decides which, not the name.
/// </summary>
internal static class MatrixFile
{
    public static Matrix Read(string path, ICollection<string> notices)
    {
        InputFile.OpenBytes(path, InputFile.LargestModel).Dispose();
        using var array = ArrayFile.TryOpen(path, dataset: null);
        if (array is not null)
        {
            return FromArray(array);
        }

        return MatrixMarketFile.TryRead(path) ?? DenseMatrixFile.Read(path, notices);
    }

    private static Matrix FromArray(StoredArray array)
    {
        var matrix = new Matrix(array.Name, array.Rows, array.Columns);
        using var table = new ArrayTable(array, isTransposed: false);
        for (int row = 0; table.MoveNext(); row++)
        {
            for (int column = 0; column < matrix.Size; column++)
            {
                matrix.Add(row, column, table.Number(column));
            }
        }

        return matrix;
    }
}
