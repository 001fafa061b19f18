using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using FastTrr.IO.Studies;
using FastTrr.IO.Text;
using FastTrr.Results;
using FastTrr.Statistics;

namespace FastTrr.IO.Storage;

/// <summary>
/// A run's whole state in one file, from which it resumes and merges. docs/formats.md gives the layout.
/// </summary>
internal static class Checkpoint
{
    public const string FileName = "checkpoint.bin";

    /// <summary>Format 2 adds the tails to format 1.</summary>
    private const int Format = 2;

    public static ReadOnlySpan<byte> Magic => "FASTTRR\n"u8;

    public static void Write(Stream stream, RunState state)
    {
        // The body is hashed on its way to the file, and the hash is appended.
        using var hash = SHA256.Create();
        using var body = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true);
        using var writer = new BinaryWriter(body);
        writer.Write(Magic);
        writer.Write(Format);
        WriteText(writer, StudyWriter.ToToml(state.Study));
        writer.Write(state.Seconds);
        WriteParts(writer, state.Parts);
        WriteTotals(writer, state.Totals);
        body.FlushFinalBlock();
        stream.Write(hash.Hash);
    }

    /// <summary>Null if the folder has no checkpoint.</summary>
    public static RunState? Read(string folder)
    {
        string path = Path.Join(folder, FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        using var reader = OpenAfterMagic(path);
        int format = reader.ReadInt32();
        StoredFormat.Check($"{format}", latest: Format, path);
        var study = StudySource.Parse(ReadText(reader), path);
        double seconds = reader.ReadDouble();
        var parts = ReadParts(reader);
        var totals = ReadTotals(reader, study, format, path);
        return new RunState(study, parts, totals, seconds);
    }

    /// <summary>The same for a folder that is to be merged, and so must have one.</summary>
    public static RunState ReadForMerging(string folder) => Read(folder) ?? throw InputException.Because(
        $"{folder}: has no {FileName}; only the output folders of 'run' and 'merge' can be merged");

    private static BinaryReader OpenAfterMagic(string path)
    {
        using var file = InputFile.OpenBytes(path, Array.MaxLength);
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        if (!IsIntact(bytes))
        {
            throw InputException.Because(
                $"{path}: the checkpoint is truncated or damaged.",
                $"Restore it from a copy, or start afresh with --force");
        }

        int length = bytes.Length - Magic.Length - SHA256.HashSizeInBytes;
        return new BinaryReader(new MemoryStream(bytes, Magic.Length, length));
    }

    private static bool IsIntact(ReadOnlySpan<byte> file)
    {
        int shortest = Magic.Length + sizeof(int) + SHA256.HashSizeInBytes;
        if (file.Length < shortest || !file.StartsWith(Magic))
        {
            return false;
        }

        var body = file[..^SHA256.HashSizeInBytes];
        var storedHash = file[^SHA256.HashSizeInBytes..];
        return storedHash.SequenceEqual(SHA256.HashData(body));
    }

    private static void WriteText(BinaryWriter writer, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static string ReadText(BinaryReader reader)
    {
        int length = reader.ReadInt32();
        return Encoding.UTF8.GetString(reader.ReadBytes(length));
    }

    /// <summary>Every field of a part takes 64 bits.</summary>
    private static void WriteParts(BinaryWriter writer, IReadOnlyList<RunPart> parts)
    {
        writer.Write(parts.Count);
        foreach (var part in parts)
        {
            writer.Write(part.Seed);
            writer.Write(part.Samples);
            writer.Write(part.Blocks);
            writer.Write((long)part.BatchBlocks);
            writer.Write((long)part.Shard);
            writer.Write((long)part.Shards);
            writer.Write(part.DoneBlocks);
            writer.Write(part.TargetMet ? 1L : 0L);
        }
    }

    private static List<RunPart> ReadParts(BinaryReader reader)
    {
        int count = reader.ReadInt32();
        List<RunPart> parts = [];
        for (int i = 0; i < count; i++)
        {
            parts.Add(new RunPart(
                Seed: reader.ReadUInt64(),
                Samples: reader.ReadInt64(),
                Blocks: reader.ReadInt64(),
                BatchBlocks: (int)reader.ReadInt64(),
                Shard: (int)reader.ReadInt64(),
                Shards: (int)reader.ReadInt64(),
                DoneBlocks: reader.ReadInt64(),
                TargetMet: reader.ReadInt64() != 0));
        }

        return parts;
    }

    private static void WriteTotals(BinaryWriter writer, Welford totals)
    {
        writer.Write(totals.Blocks);
        writer.Write(totals.Samples);
        writer.Write(totals.Means.Length);
        writer.Write(MemoryMarshal.AsBytes(totals.Means.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(totals.Squares.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(totals.Tails.Cubes.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(totals.Tails.Fourths.AsSpan()));
    }

    private static Welford ReadTotals(BinaryReader reader, Study study, int format, string path)
    {
        long blocks = reader.ReadInt64();
        long samples = reader.ReadInt64();
        int length = reader.ReadInt32();
        if (length != study.Plan.Length)
        {
            throw InputException.Because($"{path}: the accumulator does not fit the stored study");
        }

        double[] means = ReadDoubles(reader, length);
        double[] squares = ReadDoubles(reader, length);
        int[] responses = study.Plan.ResponseIndices;
        var tails = format == 1 ? Tails.Gaussian(responses, squares, samples) : ReadTails(reader, responses);
        return new Welford(means, squares, tails, blocks, samples);
    }

    private static Tails ReadTails(BinaryReader reader, int[] indices)
    {
        double[] cubes = ReadDoubles(reader, indices.Length);
        double[] fourths = ReadDoubles(reader, indices.Length);
        return new Tails(indices, cubes, fourths);
    }

    private static double[] ReadDoubles(BinaryReader reader, int count) =>
        MemoryMarshal.Cast<byte, double>(reader.ReadBytes(count * sizeof(double))).ToArray();
}
