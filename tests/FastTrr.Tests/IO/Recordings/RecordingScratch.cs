using FastTrr.IO;

namespace FastTrr.Tests.IO.Recordings;

/// <summary>A base for tests that write data files and analyse them with V = O = x, as it was recorded.</summary>
public abstract class RecordingScratch : Scratch
{
    /// <summary>The entry of data.files for the file "data" at ε = 0.</summary>
    protected const string OneFile = "files = [{ path = 'data', epsilon = 0 }]\n";

    /// <summary>χ₁ of the trajectories x = i·t, for i = 0 to 3, at t = 0, 1, 2: the mean of (i·t)².</summary>
    protected static readonly double[] ResponseOfRamps = [0, 3.5, 14];

    protected static string Foreign(string name) => Path.Join(AppContext.BaseDirectory, "Data", "foreign", name);

    protected static void AssertNoted(Result result, string words) =>
        Assert.Contains(result.Warnings, warning => warning.Contains(words));

    protected string WriteExperiment(string dataKeys, string potential = "x") => Write("experiment.toml", $"""
        [data]
        {dataKeys}
        [perturbation]
        potential = '{potential}'
        [run]
        centre = false
        """);

    protected Result Analyze(string dataKeys, string potential = "x") =>
        ExperimentFile.Analyze(WriteExperiment(dataKeys, potential));
}
