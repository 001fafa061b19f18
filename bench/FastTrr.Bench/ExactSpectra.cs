using FastTrr.Spectra;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>What a whole exact spectrum costs, beside one exact solution over time.</summary>
internal static class ExactSpectra
{
    private const int States = 1000;

    public static void Compare()
    {
        Console.WriteLine("Fifty exact frequencies of 1,000 states, against one exact solution with a sine:");
        var random = new Random(1);
        Compare("a chain", RandomNetworks.Chain(States), decades: 0);
        Compare("degree 8", RandomNetworks.Regular(States, degree: 8, random), decades: 0);
        Compare("degree 8, with rates over six decades", RandomNetworks.Regular(States, degree: 8, random), decades: 6);
    }

    private static void Compare(string what, IEnumerable<(int, int)> links, double decades)
    {
        var random = new Random(1);
        Network network = RandomNetworks.Build(States, links, random, decades);
        Study study = RandomNetworks.StudyOf(network, random, "sin(pi*t)", new RunSettings { End = 5 });
        double[] omegas = Frequencies.Logarithmic(0.01, 100, count: 50);
        Contest.Hold(
            what,
            () => Seconds(() => Spectroscopy.Solve(study, omegas)),
            () => Seconds(() => Simulation.Solve(study)),
            unit: "s");
    }
}
