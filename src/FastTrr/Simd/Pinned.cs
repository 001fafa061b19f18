using System.Runtime.CompilerServices;

namespace FastTrr.Simd;

/// <summary>
/// Zeroed memory that starts on a cache line and never moves. A whole vector may be read past its end.
/// The pointer is valid while this object is reachable.
/// </summary>
internal sealed unsafe class Pinned<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] storage;

    public Pinned(int length = 1)
    {
        storage = GC.AllocateArray<T>(length + 1 + 2 * CacheLine / sizeof(T), pinned: true);
        Pointer = (T*)(((nint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & -CacheLine);
        Length = length;
    }

    public T* Pointer { get; }

    public int Length { get; }

    public Span<T> Span => new(Pointer, Length);
}
