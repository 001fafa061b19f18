using System.Runtime.InteropServices;

namespace FastTrr.Cli.Slurm;

/// <summary>How a job starts this very program again.</summary>
internal static class ThisProgram
{
    /// <summary>
    /// The dotnet of the running runtime, and the program's dll, however it was started. The tool and the built
    /// executable would have to find .NET through variables that a job's environment may lack.
    /// </summary>
    public static string[] Command()
    {
        // A runtime lies in ROOT/shared/Microsoft.NETCore.App/VERSION.
        string dotnet = Path.GetFullPath(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        string dll = typeof(ThisProgram).Assembly.Location;
        bool bringsOwnRuntime = !File.Exists(dotnet) || !File.Exists(dll);
        return bringsOwnRuntime ? [Environment.ProcessPath!] : [dotnet, dll];
    }
}
