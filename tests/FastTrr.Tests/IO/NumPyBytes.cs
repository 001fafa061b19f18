using System.IO.Compression;
using System.Text;

namespace FastTrr.Tests.IO;

/// <summary>Builds .npy and .npz files as NumPy writes them.</summary>
internal static class NumPyBytes
{
    /// <summary>The header is padded so that the entries begin at byte 128.</summary>
    private const byte HeaderLength = 118;

    /// <summary>A file that holds a 3 × 3 array. The type is in NumPy's notation, such as &lt;f8.</summary>
    public static byte[] ThreeByThree(string type, byte[] entries, bool fortranOrder = false) =>
        Of(type, "3, 3", entries, fortranOrder);

    /// <summary>A file of doubles. The shape is as Python prints it, without the brackets.</summary>
    public static byte[] Of(string shape, IEnumerable<double> values, bool fortranOrder = false) =>
        Of("<f8", shape, [.. values.SelectMany(BitConverter.GetBytes)], fortranOrder);

    public static byte[] Of(string type, string shape, byte[] entries, bool fortranOrder = false)
    {
        string dictionary = $"{{'descr': '{type}', 'fortran_order': {fortranOrder}, 'shape': ({shape}), }}";
        byte[] header = Encoding.ASCII.GetBytes(dictionary.PadRight(HeaderLength - 1) + "\n");
        byte[] version = [1, 0];
        return [0x93, .. "NUMPY"u8, .. version, HeaderLength, 0, .. header, .. entries];
    }

    /// <summary>An archive that holds the same .npy file under each of the names.</summary>
    public static byte[] Archive(byte[] file, CompressionLevel level, params string[] names)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string name in names)
            {
                var entry = archive.CreateEntry($"{name}.npy", level);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using var content = entry.Open();
                content.Write(file);
            }
        }

        return bytes.ToArray();
    }
}
