using System.Runtime.CompilerServices;

namespace FastTrr.IO.Text;

/// <summary>Reads lines without allocating. A line ends with LF, CR LF or CR.</summary>
internal sealed class LineReader(TextReader reader, string name) : IDisposable
{
    private const int LongestLine = 16_000_000;

    // buffer[start..end] has been read from the file and not yet handed out.
    private char[] buffer = new char[1 << 14];
    private int start;
    private int end;

    /// <summary>Whether the last line ended with CR, so that an LF which follows belongs to it.</summary>
    private bool afterReturn;

    /// <summary>The number of the line that was read last, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether that line ended with the file, and may have been cut off.</summary>
    public bool IsUnterminated { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out Memory<char> line)
    {
        do
        {
            SkipFeedAfterReturn();
            int length = buffer.AsSpan(start..end).IndexOfAny('\n', '\r');
            if (length >= 0)
            {
                line = buffer.AsMemory(start, length);
                afterReturn = buffer[start + length] == '\r';
                start += length + 1;
                Number++;
                return true;
            }
        }
        while (Refill());

        return TryTakeRest(out line);
    }

    public void Dispose() => reader.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipFeedAfterReturn()
    {
        if (!afterReturn || start == end)
        {
            return;
        }

        afterReturn = false;
        if (buffer[start] == '\n')
        {
            start++;
        }
    }

    /// <summary>What follows the file's last line break, if anything does.</summary>
    private bool TryTakeRest(out Memory<char> line)
    {
        line = buffer.AsMemory(start..end);
        start = end;
        IsUnterminated = !line.IsEmpty;
        if (line.IsEmpty)
        {
            return false;
        }

        Number++;
        return true;
    }

    /// <summary>Moves the unfinished line to the front and reads on behind it. False at the end of the file.</summary>
    private bool Refill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        end -= start;
        start = 0;
        if (end > buffer.Length / 2)
        {
            Grow();
        }

        int read = reader.Read(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }

    private void Grow()
    {
        if (end > LongestLine)
        {
            throw InputException.Because(
                $"{name}:{Number + 1}: the line is longer than the limit of {LongestLine:N0} characters");
        }

        Array.Resize(ref buffer, 2 * buffer.Length);
    }
}
