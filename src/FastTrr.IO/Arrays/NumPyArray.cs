using System.Runtime.CompilerServices;

namespace FastTrr.IO.Arrays;

/// <summary>An array in NumPy's .npy format, which is a header and then the values.</summary>
internal sealed class NumPyArray : StoredArray
{
    private readonly Stream stream;
    private readonly int headerLength;

    /// <param name="stream">Can seek. It is this array's once that is built.</param>
    /// <param name="name">The file, for messages.</param>
    /// <param name="header">What the stream begins with.</param>
    private NumPyArray(Stream stream, string name, NumPyHeader header)
        : base(name, header.Shape, header.Type, header.IsByColumns)
    {
        if (stream.Length - header.Length != Bytes)
        {
            throw InputException.Because($"{name}: the file's length does not fit its shape; it may be cut off");
        }

        this.stream = stream;
        headerLength = header.Length;
    }

    public override string Format => "NumPy";

    /// <summary>The stream is at its start, and can seek. The array then owns it.</summary>
    public static NumPyArray Open(Stream stream, string name) => new(stream, name, NumPyHeader.Read(stream, name));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(Tile tile, Span<byte> bytes)
    {
        long storedColumns = IsByColumns ? Rows : Columns;
        bool isOnePiece = tile.Columns == storedColumns;
        int pieces = isOnePiece ? 1 : tile.Rows;
        int length = bytes.Length / pieces;
        for (int piece = 0; piece < pieces; piece++)
        {
            long first = (tile.FirstRow + piece) * storedColumns + tile.FirstColumn;
            stream.Position = headerLength + first * Type.Bytes;
            stream.ReadExactly(bytes.Slice(piece * length, length));
        }
    }

    public override void Dispose() => stream.Dispose();
}
