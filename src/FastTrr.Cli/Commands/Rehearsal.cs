using FastTrr.Cli.Figures;
using FastTrr.IO.Storage;

namespace FastTrr.Cli.Commands;

/// <summary>
/// What follows the reading of data runs only once, so compiling it takes far longer than running it. A spare
/// processor gets that done while the rows are read, by analysing a few made-up ones and throwing the files away.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Enough for error bars, so that the checks have something to work on.</summary>
    private const int Trajectories = 64;

    private static readonly double[] Times = [0, 1, 2, 3, 4];
    private static readonly double[] Epsilons = [-0.2, -0.1, 0, 0.1, 0.2];

    private static bool hasBegun;

    /// <summary>Nothing waits for it, and it does not hold up the exit.</summary>
    public static void Begin(bool withFigures)
    {
        bool isFirst = !Interlocked.Exchange(ref hasBegun, true);
        if (isFirst && Environment.ProcessorCount > 1)
        {
            _ = Task.Run(() => Perform(withFigures));
        }
    }

    /// <summary>Returns the names of the files that it threw away.</summary>
    public static string[] Perform(bool withFigures)
    {
        var random = new Random(Seed: 1);
        Recording[] recordings = [.. Epsilons.Select(epsilon => new Recording(epsilon, Walks(random)))];
        var result = Analysis.Analyze(Times, recordings, Protocol.Step);

        var figures = withFigures ? ResponseFigure.Files(result) : [];
        OutputFile[] files = [.. ResultTables.Files(result, csv: false), .. figures];
        foreach (var file in files)
        {
            file.Write(new MemoryStream());
        }

        return [.. files.Select(file => file.Name)];
    }

    private static double[,] Walks(Random random)
    {
        double[,] walks = new double[Trajectories, Times.Length];
        for (int trajectory = 0; trajectory < Trajectories; trajectory++)
        {
            double position = 0;
            for (int time = 0; time < Times.Length; time++)
            {
                position += random.NextDouble() - 0.5;
                walks[trajectory, time] = position;
            }
        }

        return walks;
    }
}
