using System.Diagnostics;
using FastTrr.Cli;

namespace FastTrr.Tests.Support;

/// <summary>A base for tests of what commands do to a user's files.</summary>
public abstract class UsersFolder : Scratch
{
    protected const int Failed = 1;
    protected const int BadInput = 2;

    protected const string Rates = "from,to,rate,reverse\na,b,1,2\n";

    /// <summary>A study of two states, whose rates lie in the named file.</summary>
    protected string WriteStudy(string name, string ratesFile, string observable = "X") => Write(name, $$"""
        [system]
        transitions = "{{ratesFile}}"
        [perturbation]
        potential = { b = 1 }
        [observables]
        {{observable}} = { b = 1 }
        [run]
        end = 1
        intervals = 2
        order = 1
        samples = 1000
        """);

    /// <summary>An experiment, and its data in the named file, which is relative to it.</summary>
    protected string WriteExperiment(string name, string dataFile)
    {
        var rows =
            from epsilon in (string[])["-0.25", "0", "0.25"]
            from trajectory in Enumerable.Range(1, 6)
            from time in Enumerable.Range(0, 3)
            select $"{trajectory},{epsilon},{time},{trajectory * (time + 2) % 5}\n";
        Write(Path.Join(Path.GetDirectoryName(name), dataFile), "trajectory,epsilon,t,x\n" + string.Concat(rows));
        return Write(name, $$"""
            [data]
            beta = 1
            time = "t"
            trajectory = "trajectory"
            files = [{ path = "{{dataFile}}" }]
            [perturbation]
            potential = "x"
            protocol = "1"
            [observables]
            X = "x"
            [run]
            order = 1
            """);
    }

    protected string[] NamesIn(string folder) =>
        [.. Directory.GetFileSystemEntries(At(folder)).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    /// <summary>Runs lines of bash in the test's folder, where <c>fasttrr</c> is the program.</summary>
    protected (int Code, string Output, string Errors) Bash(string script)
    {
        string program = $"fasttrr() {{ dotnet '{typeof(App).Assembly.Location}' \"$@\"; }}\n";
        var start = new ProcessStartInfo("bash", ["-c", program + script])
        {
            WorkingDirectory = Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var bash = Process.Start(start);
        var errors = bash.StandardError.ReadToEndAsync();
        string output = bash.StandardOutput.ReadToEnd();
        bash.WaitForExit();
        return (bash.ExitCode, output, errors.Result);
    }
}
