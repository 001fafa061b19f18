namespace FastTrr.Input;

/// <summary>Tells a failure to write from a fault of the program.</summary>
internal static class DiskFault
{
    /// <summary>The last is how the runtime reports a limit on the size of files.</summary>
    public static bool Is(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };
}
