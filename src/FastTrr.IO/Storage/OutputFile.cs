using System.Text;

namespace FastTrr.IO.Storage;

/// <summary>A file that is yet to be written.</summary>
/// <param name="Name">Its name within the output folder.</param>
/// <param name="Write">Writes its content.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    public static OutputFile OfText(string name, string text) =>
        new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
}
