using System.IO.Compression;
using System.IO.Hashing;

namespace FastTrr.IO.Arrays;

/// <summary>
/// A file in a zip archive, which it owns. It seeks forwards by reading on, and backwards by starting again.
/// </summary>
internal sealed class ArchiveEntryStream(ZipArchiveEntry entry) : Stream
{
    private const int BufferSize = 1 << 16;

    private readonly byte[] buffer = new byte[BufferSize];
    private Stream content = entry.Open();

    // The part of the file that the buffer holds.
    private long bufferStart;
    private int buffered;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => entry.Length;

    public override long Position { get; set; }

    /// <summary>Whether the content has the length and the checksum that the archive lists. Reads all of it.</summary>
    public bool IsIntact()
    {
        var checksum = new Crc32();
        Restart();
        while (Refill() && bufferStart <= Length)
        {
            checksum.Append(buffer.AsSpan(0, buffered));
        }

        return bufferStart == Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32;
    }

    public override int Read(Span<byte> destination)
    {
        if (Position < bufferStart)
        {
            Restart();
        }

        while (Position >= bufferStart + buffered)
        {
            if (!Refill())
            {
                return 0;
            }
        }

        var available = buffer.AsSpan((int)(Position - bufferStart)..buffered);
        int count = Math.Min(available.Length, destination.Length);
        available[..count].CopyTo(destination);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        entry.Archive.Dispose();
        base.Dispose(disposing);
    }

    private void Restart()
    {
        content.Dispose();
        content = entry.Open();
        bufferStart = 0;
        buffered = 0;
    }

    private bool Refill()
    {
        bufferStart += buffered;
        buffered = content.Read(buffer);
        return buffered > 0;
    }
}
