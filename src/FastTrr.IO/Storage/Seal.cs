using System.Security.Cryptography;
using System.Text;

namespace FastTrr.IO.Storage;

/// <summary>
/// A comment at the end of a figure or script, with a hash of its name and content. It no longer fits once the user
/// has edited the file, or copied it to another name.
/// </summary>
internal static class Seal
{
    private const string Label = "fasttrr seal ";

    /// <summary>It guards against accidents only, so 64 bits are plenty.</summary>
    private const int HashBytes = 8;

    /// <summary>Adds the seal to what is written, if the file is of a kind that bears one.</summary>
    public static Action<Stream> Applied(string path, Action<Stream> write)
    {
        if (!IsFigure(path) && !IsScript(path))
        {
            return write;
        }

        return stream =>
        {
            using var content = new MemoryStream();
            write(content);
            content.WriteTo(stream);
            string seal = For(path, content.GetBuffer().AsSpan(0, (int)content.Length));
            stream.Write(Encoding.UTF8.GetBytes(seal));
        };
    }

    /// <summary>False for a text without a seal, as release 0.1 wrote them.</summary>
    public static bool IsBroken(string path, string text)
    {
        int label = text.LastIndexOf(Label, StringComparison.Ordinal);
        if (label < 0)
        {
            return false;
        }

        string content = text[..(text.LastIndexOf('\n', label) + 1)];
        return text != content + For(path, Encoding.UTF8.GetBytes(content));
    }

    public static bool IsFigure(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);

    public static bool IsScript(string path) => path.EndsWith(".sbatch", StringComparison.Ordinal);

    private static string For(string path, ReadOnlySpan<byte> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes($"{Path.GetFileName(path)}\n"));
        hash.AppendData(content);
        string seal = Label + Convert.ToHexStringLower(hash.GetHashAndReset(), 0, HashBytes);
        return IsFigure(path) ? $"<!-- {seal} -->\n" : $"# {seal}\n";
    }
}
