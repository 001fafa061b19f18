using System.Text;

namespace FastTrr.IO.Text;

/// <summary>Opens users' files. Every text file is decoded here, whatever program saved it.</summary>
internal static class InputFile
{
    /// <summary>For study files, tables and matrices, which are held in memory. Recorded data are streamed and have no limit.</summary>
    public const long LargestModel = 1_000_000_000;

    public static FileStream OpenBytes(string path, long limit = long.MaxValue)
    {
        try
        {
            var stream = Directory.Exists(path)
                ? throw InputException.Because($"{path}: is a folder, not a file")
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
            if (stream.CanSeek && stream.Length <= limit)
            {
                return stream;
            }

            stream.Dispose();
            throw InputException.Because($"{path}: is a pipe, or is larger than the limit of {limit:N0} bytes");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.Because($"{path}: {(fault is FileNotFoundException or DirectoryNotFoundException ? "no such file" : "cannot be read: " + fault.Message)}");
        }
    }

    /// <summary>UTF-8, UTF-16 or UTF-32, with or without a mark. Bytes that are not UTF-8 are read as Windows-1252, with a notice.</summary>
    public static TextReader OpenText(string path, ICollection<string> notices, long limit = long.MaxValue)
    {
        var stream = OpenBytes(path, limit);
        byte[] start = new byte[512];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        int Zeros(int parity) => start.Where((value, i) => value == 0 && i % 2 == parity).Count();
        var utf8 = (Encoding)Encoding.UTF8.Clone();
        utf8.DecoderFallback = new WesternFallback(() => notices.Add($"{path} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8."));
        bool marked = start is [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0, 0, 0xfe, 0xff, ..];
        var encoding = Zeros(1) > start.Length / 4 + 4 * Zeros(0) ? Encoding.Unicode : Zeros(0) > start.Length / 4 + 4 * Zeros(1) ? Encoding.BigEndianUnicode : utf8;
        if (!marked && encoding == utf8 && start.Contains((byte)0))
        {
            stream.Dispose();
            throw InputException.Because($"{path}: is not a text file; export spreadsheets and compressed files as plain CSV");
        }

        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: marked, 1 << 16);
    }

    private sealed class WesternFallback(Action onFirstUse) : DecoderFallback
    {
        private Action? pending = onFirstUse;

        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

        private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
        {
            private string text = "";
            private int position;

            public override int Remaining => text.Length - position;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                Interlocked.Exchange(ref owner.pending, null)?.Invoke();
                (text, position) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? text[position++] : '\0';

            public override bool MovePrevious() => position > 0 && position-- > 0;
        }
    }
}
