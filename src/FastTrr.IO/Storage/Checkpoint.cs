using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.Results;
using FastTrr.Statistics;

namespace FastTrr.IO.Storage;

/// <summary>A run's whole state in one file, from which it resumes and merges. docs/formats.md gives the layout.</summary>
internal static class Checkpoint
{
    public const string FileName = "checkpoint.bin";

    private static ReadOnlySpan<byte> Magic => "FASTTRR\n"u8;

    public static void Write(Stream stream, RunState state)
    {
        using var hash = SHA256.Create();
        using var body = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true);
        using var writer = new BinaryWriter(body);
        byte[] study = Encoding.UTF8.GetBytes(StudyWriter.ToToml(state.Study));
        writer.Write(Magic);
        writer.Write(ITableWriter.Format);
        writer.Write(study.Length);
        writer.Write(study);
        writer.Write(state.Seconds);
        writer.Write(state.Parts.Count);
        foreach (var part in state.Parts)
        {
            long[] fields = [unchecked((long)part.Seed), part.Samples, part.Blocks, part.BatchBlocks, part.Shard, part.Shards, part.DoneBlocks, part.TargetMet ? 1 : 0];
            Array.ForEach(fields, writer.Write);
        }

        writer.Write(state.Totals.Blocks);
        writer.Write(state.Totals.Samples);
        writer.Write(state.Totals.Means.Length);
        writer.Write(MemoryMarshal.AsBytes(state.Totals.Means.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(state.Totals.Squares.AsSpan()));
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

        using var file = InputFile.OpenBytes(path, Array.MaxLength);
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        int length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < Magic.Length + sizeof(int) || !bytes.AsSpan().StartsWith(Magic) || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            throw InputException.Because($"{path}: the checkpoint is truncated or damaged. Restore it from a copy, or start afresh with --force");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, Magic.Length, length - Magic.Length));
        CheckFormat($"{reader.ReadInt32()}", path);
        var (study, seconds) = (StudySource.Parse(Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadInt32())), path), reader.ReadDouble());
        RunPart[] parts = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => new RunPart(
            reader.ReadUInt64(), reader.ReadInt64(), reader.ReadInt64(), (int)reader.ReadInt64(), (int)reader.ReadInt64(), (int)reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64() != 0))];
        var (blocks, samples, values) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt32());
        double[] Doubles() => MemoryMarshal.Cast<byte, double>(reader.ReadBytes(values * sizeof(double))).ToArray();
        return values == study.Plan.Length
            ? new RunState(study, parts, new Welford(Doubles(), Doubles(), blocks, samples), seconds)
            : throw InputException.Because($"{path}: the accumulator does not fit the stored study");
    }

    public static void CheckFormat(string? format, string path)
    {
        if (format != $"{ITableWriter.Format}")
        {
            throw InputException.Because($"{path}: {(format is null ? "was not written by FastTrr" : $"has format {format}, which needs a later release of FastTrr")}");
        }
    }
}
