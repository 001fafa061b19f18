using System.Diagnostics;
using System.Text;
using FastTrr.Cli;
using FastTrr.Cli.Display;

namespace FastTrr.Tests.Support;

/// <summary>A base for tests that need a folder of their own, and the command line.</summary>
public abstract class Scratch : IDisposable
{
    protected string Root { get; } = Directory.CreateTempSubdirectory("fasttrr-").FullName;

    public void Dispose()
    {
        Directory.Delete(Root, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static (int Code, string Output, string Errors) Command(params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        int code = App.Run(arguments, new Terminal(output, errors, isInteractive: false));
        return (code, output.ToString(), errors.ToString());
    }

    protected static (string Output, string Errors) Succeeds(params string[] arguments)
    {
        var (code, output, errors) = Command(arguments);
        Assert.True(code == 0, errors);
        return (output, errors);
    }

    /// <summary>The command in a process of its own, for signals.</summary>
    protected static Process Launch(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return Process.Start(start);
    }

    protected string At(string name) => Path.Join(Root, name);

    protected string Write(string name, string text, Encoding encoding = null)
    {
        encoding ??= new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return Write(name, [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
    }

    protected string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name)));
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }

    /// <summary>Every file under a folder, with its content.</summary>
    protected Dictionary<string, string> Snapshot(string folder) => Directory
        .GetFiles(At(folder), "*", SearchOption.AllDirectories)
        .ToDictionary(path => path, path => Convert.ToBase64String(File.ReadAllBytes(path)));
}
