using System.Text;

namespace FastTrr.Tests.IO;

/// <summary>Builds .npy files as numpy.save writes them.</summary>
internal static class NumPyBytes
{
    /// <summary>The header is padded so that the entries begin at byte 128.</summary>
    private const byte HeaderLength = 118;

    /// <summary>A file that holds a 3 × 3 array. The type is in NumPy's notation, such as &lt;f8.</summary>
    public static byte[] ThreeByThree(string type, byte[] entries, bool fortranOrder = false)
    {
        string dictionary = $"{{'descr': '{type}', 'fortran_order': {fortranOrder}, 'shape': (3, 3), }}";
        byte[] header = Encoding.ASCII.GetBytes(dictionary.PadRight(HeaderLength - 1) + "\n");
        byte[] version = [1, 0];
        return [0x93, .. "NUMPY"u8, .. version, HeaderLength, 0, .. header, .. entries];
    }
}
