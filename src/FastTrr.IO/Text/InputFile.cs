using System.Text;

namespace FastTrr.IO.Text;

/// <summary>Opens users' files. Every text file is decoded here, whatever program saved it.</summary>
internal static class InputFile
{
    /// <summary>
    /// For study files, tables and matrices, which are held in memory. Recorded data are streamed and have no limit.
    /// </summary>
    public const long LargestModel = 1_000_000_000;

    private const int BufferSize = 1 << 16;

    /// <summary>The encoding is told from this many bytes at the start of a file.</summary>
    private const int TellingBytes = 512;

    public static FileStream OpenBytes(string path, long limit = long.MaxValue)
    {
        if (Directory.Exists(path))
        {
            throw InputException.Because($"{path}: is a folder, not a file");
        }

        try
        {
            // The program that writes the file may still have it open.
            const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, Shared, BufferSize);
            if (!stream.CanSeek || stream.Length > limit)
            {
                stream.Dispose();
                throw InputException.Because($"{path}: is a pipe, or is larger than the limit of {limit:N0} bytes");
            }

            Inputs.Add(path);
            return stream;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw InputException.Because($"{path}: no such file");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.Because($"{path}: cannot be read: {fault.Message}");
        }
    }

    /// <summary>
    /// UTF-8, UTF-16 or UTF-32, with or without a mark. Bytes that are not UTF-8 are read as Windows-1252, with a
    /// notice.
    /// </summary>
    public static TextReader OpenText(string path, ICollection<string> notices, long limit = long.MaxValue)
    {
        var stream = OpenBytes(path, limit);
        byte[] start = Peek(stream, TellingBytes);
        bool hasWideMark = start is [0xff, 0xfe, ..] or [0xfe, 0xff, ..] or [0, 0, 0xfe, 0xff, ..];
        Encoding? utf16 = GuessUtf16(start);
        if (!hasWideMark && utf16 is null && start.Contains((byte)0))
        {
            stream.Dispose();
            throw InputException.Because(
                $"{path}: is not a text file; export spreadsheets and compressed files as plain CSV");
        }

        var encoding = utf16 ?? ForgivingUtf8(path, notices);
        return new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: hasWideMark, BufferSize);
    }

    /// <summary>The first bytes of a file that was just opened, or all it has. It is left at its start.</summary>
    public static byte[] Peek(FileStream stream, int count)
    {
        byte[] start = new byte[count];
        int read = stream.ReadAtLeast(start, count, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..read];
    }

    /// <summary>
    /// In UTF-16, digits and Latin letters leave every second byte zero. Other binary data have their zeros at even
    /// and odd places alike. Null if the bytes do not look like UTF-16.
    /// </summary>
    private static Encoding? GuessUtf16(byte[] start)
    {
        int evenZeros = start.Where((value, place) => value == 0 && int.IsEvenInteger(place)).Count();
        int oddZeros = start.Where((value, place) => value == 0 && int.IsOddInteger(place)).Count();
        bool FarOutnumber(int zeros, int otherZeros) => zeros > start.Length / 4 + 4 * otherZeros;

        if (FarOutnumber(oddZeros, evenZeros))
        {
            return Encoding.Unicode;
        }

        return FarOutnumber(evenZeros, oddZeros) ? Encoding.BigEndianUnicode : null;
    }

    private static Encoding ForgivingUtf8(string path, ICollection<string> notices)
    {
        string notice = $"{path} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.";
        var utf8 = (Encoding)Encoding.UTF8.Clone();
        utf8.DecoderFallback = new WesternFallback(onFirstUse: () => notices.Add(notice));
        return utf8;
    }
}
