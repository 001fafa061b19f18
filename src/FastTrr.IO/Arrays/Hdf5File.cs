using System.IO.Compression;
using FastTrr.Input;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace FastTrr.IO.Arrays;

/// <summary>Finds a dataset in an HDF5 file.</summary>
internal static class Hdf5File
{
    /// <summary>The signature may follow a block of 512 bytes, as in MATLAB's files, or one a few times that.</summary>
    public const int TellingBytes = 4096 + 8;

    private const int ShortestUserBlock = 512;

    /// <summary>Groups may link to one another in a circle, so the search for datasets ends here.</summary>
    private const int MostObjects = 2000;

    static Hdf5File() => H5Filter.Register(new BoundedDeflate());

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public static bool Recognises(ReadOnlySpan<byte> start)
    {
        int at = start.IndexOf(Signature);
        return at == 0 || (at >= ShortestUserBlock && int.IsPow2(at));
    }

    /// <summary>The array then owns the stream.</summary>
    public static Hdf5Array Open(Stream stream, string path, string? dataset) => Guard(path, () =>
    {
        var file = H5File.Open(stream);
        string? name = dataset?.TrimStart('/');
        if (name is null or "" || !file.LinkExists(name) || file.Get(name) is not NativeDataset)
        {
            name = ArrayFile.Choose(path, name, DatasetsIn(file));
        }

        return new Hdf5Array(file, (NativeDataset)file.Get(name), $"{path}[{Spelling.Printable(name)}]", stream.Length);
    });

    /// <summary>The library fails in many ways, and gives the cause in the innermost exception.</summary>
    public static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not InputException)
        {
            throw Unreadable(name, fault);
        }
    }

    public static InputException Unreadable(string name, Exception fault)
    {
        string cause = Spelling.Printable(fault.GetBaseException().Message.Split(" Make sure")[0]);
        string remedy = cause.Contains("find filter") ? " Save it with gzip, or uncompressed." : "";
        return InputException.Because($"{name}: cannot be read as HDF5: {cause}{remedy}");
    }

    private static List<string> DatasetsIn(IH5Group root)
    {
        List<string> names = [];
        Queue<Group> groups = new([new Group(root, Path: "")]);
        int seen = 0;
        while (seen < MostObjects && groups.TryDequeue(out var group))
        {
            foreach (var child in group.Members.Children().Take(MostObjects))
            {
                seen++;
                if (child is IH5Dataset)
                {
                    names.Add(group.Path + child.Name);
                }
                else if (child is IH5Group members)
                {
                    groups.Enqueue(new Group(members, $"{group.Path}{child.Name}/"));
                }
            }
        }

        return names;
    }

    /// <summary>A group that is still to be searched.</summary>
    private sealed record Group(IH5Group Members, string Path);

    /// <summary>The library's own filter unpacks for as long as a chunk goes on.</summary>
    private sealed class BoundedDeflate : IH5Filter
    {
        /// <summary>Room for what other filters add to a chunk, such as a checksum.</summary>
        private const int Spare = 1024;

        private readonly DeflateFilter original = new();

        public ushort FilterId => original.FilterId;

        public string Name => original.Name;

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            original.GetParameters(chunkDimensions, typeSize, options);

        public Memory<byte> Filter(FilterInfo info)
        {
            if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
            {
                return original.Filter(info);
            }

            using var content = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
            byte[] chunk = GC.AllocateUninitializedArray<byte>(info.ChunkSize + Spare);
            int length = content.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            if (length == chunk.Length)
            {
                throw new InvalidDataException("A chunk unpacks to more than its size.");
            }

            return chunk.AsMemory(0, length);
        }
    }
}
