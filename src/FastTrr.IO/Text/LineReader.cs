using System.Runtime.CompilerServices;

namespace FastTrr.IO.Text;

/// <summary>Reads lines without allocating. A line ends with LF, CR LF or CR.</summary>
internal sealed class LineReader(TextReader reader, string name) : IDisposable
{
    private const int LongestLine = 16_000_000;

    private char[] buffer = new char[1 << 14];
    private int start, end;
    private bool afterReturn;

    /// <summary>The number of the line that was read last, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether that line ended with the file, and may have been cut off.</summary>
    public bool IsUnterminated { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out Memory<char> line)
    {
        while (true)
        {
            if (afterReturn && start < end)
            {
                (start, afterReturn) = (buffer[start] == '\n' ? start + 1 : start, false);
            }

            int length = buffer.AsSpan(start..end).IndexOfAny('\n', '\r');
            if (length >= 0)
            {
                line = buffer.AsMemory(start, length);
                (afterReturn, start, Number) = (buffer[start + length] == '\r', start + length + 1, Number + 1);
                return true;
            }

            if (!Fill())
            {
                (line, IsUnterminated) = (buffer.AsMemory(start..end), start < end);
                (start, Number) = (end, IsUnterminated ? Number + 1 : Number);
                return IsUnterminated;
            }
        }
    }

    public void Dispose() => reader.Dispose();

    private bool Fill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end > buffer.Length / 2)
        {
            Array.Resize(ref buffer, end <= LongestLine
                ? 2 * buffer.Length
                : throw InputException.Because($"{name}:{Number + 1}: the line is longer than the limit of {LongestLine:N0} characters"));
        }

        int read = reader.Read(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }
}
