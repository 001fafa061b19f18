namespace FastTrr.Tests.Support;

/// <summary>Measures what this thread allocates.</summary>
internal static class Allocation
{
    private const int Tries = 3;

    /// <summary>
    /// The least of a few tries. What the work allocates shows in each, and what the runtime adds now and then, while
    /// it compiles or collects for other tests, does not.
    /// </summary>
    public static long BytesOf(Action work) => Enumerable.Range(0, Tries).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
