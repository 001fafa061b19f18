using System.Collections.Concurrent;

namespace FastTrr.IO.Text;

/// <summary>
/// The files that have been read, and so must never be written over or deleted. <see cref="InputFile"/> adds every
/// file that it opens, so a new kind of input needs no further care.
/// </summary>
internal sealed class Inputs : IDisposable
{
    private static readonly AsyncLocal<Inputs?> Innermost = new();

    /// <summary>A program that calls the library may write a result long after it read what led to it.</summary>
    private static readonly ConcurrentDictionary<string, bool> OfProcess = new();

    private readonly ConcurrentDictionary<string, bool> paths = new();
    private readonly Inputs? outer = Innermost.Value;

    private Inputs() => Innermost.Value = this;

    /// <summary>Full paths.</summary>
    public static ICollection<string> All => Current.Keys;

    private static ConcurrentDictionary<string, bool> Current => Innermost.Value?.paths ?? OfProcess;

    /// <summary>
    /// Keeps a list apart until it is disposed: for one command, or for a look at an output that is to be renewed.
    /// </summary>
    public static Inputs Apart() => new();

    public static void Add(string path) => Current.TryAdd(Path.GetFullPath(path), true);

    public void Dispose() => Innermost.Value = outer;
}
