using System.Runtime.InteropServices;

namespace FastTrr.IO.Storage;

/// <summary>The calls to the C library for which the runtime has no faithful counterpart.</summary>
internal static partial class Libc
{
    private const string Library = "libc";

    // From errno.h. The last differs between systems.
    private const int Interrupted = 4;
    private const int InvalidArgument = 22;
    private static readonly int NotSupported = OperatingSystem.IsLinux() ? 95 : 45;

    // From fcntl.h and linux/stat.h.
    private const int RelativeToWorkingFolder = -100;
    private const uint WantsInode = 0x100;

    /// <summary>Symbols are sought as a C program's are, so any C library serves, and so do preloaded ones.</summary>
    static Libc() => NativeLibrary.SetDllImportResolver(
        typeof(Libc).Assembly,
        (name, _, _) => name == Library ? NativeLibrary.GetMainProgramHandle() : 0);

    /// <summary>
    /// Waits until a file is on the disk. A network file system may report a lost write only here or when the file
    /// is closed, and the runtime passes on neither.
    /// </summary>
    public static void Flush(SafeHandle file)
    {
        int descriptor = (int)file.DangerousGetHandle();
        int error;
        do
        {
            error = ErrorOf(Fsync(descriptor));
        }
        while (error == Interrupted);

        bool cannotBeFlushed = error == InvalidArgument || error == NotSupported;
        if (!cannotBeFlushed)
        {
            ThrowFor(error);
        }

        // Closing a duplicate reports what closing the file itself would.
        int duplicate = Dup(descriptor);
        ThrowFor(ErrorOf(duplicate));
        ThrowFor(ErrorOf(Close(duplicate)));
    }

    /// <summary>The device and inode that a full path leads to. Null if there is none, or no way to ask.</summary>
    public static string? InodeOf(string fullPath)
    {
        try
        {
            int outcome = Statx(RelativeToWorkingFolder, fullPath, flags: 0, WantsInode, out var status);
            return outcome == 0 ? $"{status.Device}:{status.Inode}" : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private static int ErrorOf(int outcome) => outcome < 0 ? Marshal.GetLastPInvokeError() : 0;

    private static void ThrowFor(int error)
    {
        if (error != 0)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }
    }

    [LibraryImport(Library, EntryPoint = "fsync", SetLastError = true)]
    private static partial int Fsync(int descriptor);

    [LibraryImport(Library, EntryPoint = "dup", SetLastError = true)]
    private static partial int Dup(int descriptor);

    [LibraryImport(Library, EntryPoint = "close", SetLastError = true)]
    private static partial int Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint wanted, out FileStatus status);

    /// <summary>Linux's struct statx, which is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct FileStatus
    {
        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;
    }
}
