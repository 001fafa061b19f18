[assembly: CollectionBehavior(MaxParallelThreads = 2)]

namespace FastTrr.Tests.Support;

/// <summary>Validation at full size, which takes minutes. Set FASTTRR_LONG=1 to run it.</summary>
public sealed class LongTheoryAttribute : TheoryAttribute
{
    public LongTheoryAttribute()
    {
        if (Environment.GetEnvironmentVariable("FASTTRR_LONG") != "1")
        {
            Skip = "Set FASTTRR_LONG=1 for the long validation.";
        }
    }
}

public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}

public sealed class LinuxWithGccFactAttribute : FactAttribute
{
    public LinuxWithGccFactAttribute() =>
        Skip = OperatingSystem.IsLinux() && File.Exists("/usr/bin/gcc") ? null : "Needs Linux and gcc.";
}

/// <summary>Every vector width that this processor has.</summary>
public sealed class Widths : TheoryData<int>
{
    public Widths() => AddRange([.. FastTrr.Simd.VectorWidth.Available]);
}
