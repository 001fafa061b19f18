using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace FastTrr.IO.Arrays;

/// <summary>A dataset in an HDF5 file. A tile is read in parts, so that each chunk is unpacked once for it.</summary>
internal sealed class Hdf5Array : StoredArray
{
    /// <summary>A chunk must be unpacked whole.</summary>
    private const long LargestChunk = 256_000_000;

    /// <summary>Small chunks are read together up to this many bytes, since each call has a fixed cost.</summary>
    private const long BytesPerPart = 1 << 20;

    /// <summary>The library drops a buffer or two for each chunk, and the runtime would let 150 MB pile up.</summary>
    private const long MostGarbage = 24_000_000;

    private readonly NativeFile file;
    private readonly NativeDataset dataset;

    // A part is a rectangle of whole chunks.
    private readonly long partRows = long.MaxValue;
    private readonly long partColumns = long.MaxValue;
    private long allocatedWhenCollected = GC.GetTotalAllocatedBytes();

    public Hdf5Array(NativeFile file, NativeDataset dataset, string name, long fileLength)
        : base(name, ShapeOf(dataset), TypeOf(dataset), isByColumns: false)
    {
        this.file = file;
        this.dataset = dataset;
        CheckCompression(name, Bytes, fileLength);
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw InputException.Because($"{name}: is a virtual dataset; list the files that hold its values");
        }

        if (dataset.Layout.Class != H5DataLayoutClass.Chunked)
        {
            return;
        }

        long chunkRows = (long)dataset.Layout.Chunks[0];
        long chunkColumns = IsVector ? 1 : (long)dataset.Layout.Chunks[1];
        double chunkBytes = (double)chunkRows * chunkColumns * Type.Bytes;
        if (chunkBytes is <= 0 or > LargestChunk)
        {
            throw InputException.Because($"{name}: a chunk must have from 1 to {LargestChunk:N0} bytes");
        }

        long chunksPerPart = Math.Max(1, (long)(BytesPerPart / chunkBytes));
        long chunksAcross = Math.Clamp((Columns + chunkColumns - 1) / chunkColumns, 1, chunksPerPart);
        partColumns = chunksAcross * chunkColumns;
        partRows = chunksPerPart / chunksAcross * chunkRows;
    }

    public override string Format => "HDF5";

    public override void Read(Tile tile, Span<byte> bytes)
    {
        try
        {
            foreach (var rows in Cut(tile.FirstRow, tile.Rows, partRows))
            {
                foreach (var columns in Cut(tile.FirstColumn, tile.Columns, partColumns))
                {
                    ReadPart(new Tile(rows.First, rows.Count, columns.First, columns.Count), tile, bytes);
                }
            }
        }
        catch (Exception fault)
        {
            throw Hdf5File.Unreadable(Name, fault);
        }
    }

    public override void Dispose() => file.Dispose();

    /// <summary>Cuts a range at the multiples of a length.</summary>
    private static IEnumerable<(long First, int Count)> Cut(long first, int count, long length)
    {
        long end = first + count;
        while (first < end)
        {
            int taken = (int)Math.Min(end - first, length - first % length);
            yield return (first, taken);
            first += taken;
        }
    }

    private static long[] ShapeOf(NativeDataset dataset) => [.. dataset.Space.Dimensions.Select(long.CreateChecked)];

    private static NumberType? TypeOf(NativeDataset dataset)
    {
        // h5py stores booleans as an enumeration.
        bool isEnumeration = dataset.Type.Class == H5DataTypeClass.Enumerated;
        IH5DataType type = isEnumeration ? dataset.Type.Enumeration.BaseType : dataset.Type;
        NumberKind? kind = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => NumberKind.Float,
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned,
            _ => null,
        };
        return kind is null ? null : new NumberType(kind.Value, type.Size, IsBigEndian(dataset));
    }

    /// <summary>The library tells the byte order only by refusing to read big-endian values as numbers.</summary>
    private static bool IsBigEndian(NativeDataset dataset)
    {
        try
        {
            dataset.Read(Span<short>.Empty, new NoneSelection());
            return false;
        }
        catch (Exception fault)
        {
            return fault.Message.StartsWith("Byte order", StringComparison.Ordinal);
        }
    }

    private void ReadPart(Tile part, Tile tile, Span<byte> bytes)
    {
        var inTile = new Tile(
            part.FirstRow - tile.FirstRow, part.Rows, part.FirstColumn - tile.FirstColumn, part.Columns);
        var access = new H5DatasetAccess(ChunkCache: new PartCache());
        dataset.Read(access, bytes, Select(part), Select(inTile), Pair(tile.Rows, tile.Columns));
        if (GC.GetTotalAllocatedBytes() - allocatedWhenCollected > MostGarbage)
        {
            GC.Collect();
            allocatedWhenCollected = GC.GetTotalAllocatedBytes();
        }
    }

    private HyperslabSelection Select(Tile tile) =>
        new(IsVector ? 1 : 2, starts: Pair(tile.FirstRow, tile.FirstColumn), blocks: Pair(tile.Rows, tile.Columns));

    private ulong[] Pair(long row, long column) => IsVector ? [(ulong)row] : [(ulong)row, (ulong)column];

    /// <summary>Keeps every chunk of one part.</summary>
    private sealed class PartCache : IReadingChunkCache
    {
        private readonly Dictionary<ulong, Memory<byte>> chunks = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            if (!chunks.TryGetValue(chunkIndex, out var chunk))
            {
                chunk = chunkReader();
                chunks[chunkIndex] = chunk;
            }

            return chunk;
        }
    }
}
