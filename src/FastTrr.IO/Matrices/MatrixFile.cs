using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>
/// Reads a square matrix from NumPy's .npy, MatrixMarket or dense text. The content decides which, not the name.
/// </summary>
internal static class MatrixFile
{
    public static Matrix Read(string path, ICollection<string> notices)
    {
        using var stream = InputFile.OpenBytes(path, InputFile.LargestModel);
        return NumPyFile.TryRead(stream, path) ?? MatrixMarketFile.TryRead(path) ?? DenseMatrixFile.Read(path, notices);
    }
}
