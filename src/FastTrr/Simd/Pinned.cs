using System.Runtime.CompilerServices;

namespace FastTrr.Simd;

/// <summary>
/// Zeroed memory that starts on a cache line and never moves. A whole vector may be read past its end.
/// The pointer is valid while this object is reachable. Whatever a thread writes in a hot loop lives in one of
/// these, because the collector may pack an ordinary object into a cache line that another thread reads.
/// </summary>
internal sealed unsafe class Pinned<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    /// <summary>
    /// Prefetchers run ahead within a page. Without a page to spare on each side, they steal another thread's lines.
    /// </summary>
    private const int Margin = 4096;

    private readonly T[] storage;

    public Pinned(int length = 1)
    {
        int paddingBytes = 2 * Margin + CacheLine;
        int padding = (paddingBytes + sizeof(T) - 1) / sizeof(T);
        storage = GC.AllocateArray<T>(length + padding, pinned: true);
        nint afterMargin = (nint)Unsafe.AsPointer(ref storage[0]) + Margin;
        Pointer = (T*)RoundUpToCacheLine(afterMargin);
        Length = length;
    }

    public T* Pointer { get; }

    public int Length { get; }

    public ref T Value => ref *Pointer;

    public Span<T> Span => new(Pointer, Length);

    private static nint RoundUpToCacheLine(nint address) => (address + CacheLine - 1) & ~(CacheLine - 1);
}
