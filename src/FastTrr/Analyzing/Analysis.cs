using FastTrr.Analyzing;
using FastTrr.Recorded;

namespace FastTrr;

/// <summary>Estimates responses from recorded trajectories, of any system. It needs only V, h and O.</summary>
public static class Analysis
{
    /// <summary>
    /// Estimates every order that the setups support. Setups may be independent, or may share their noise
    /// between trajectories in the same row: the standard errors are right either way.
    /// </summary>
    /// <param name="times">The rising times at which all trajectories were recorded.</param>
    /// <param name="recordings">The setups, at any values of ε and with any numbers of trajectories.</param>
    /// <param name="protocol">h(t).</param>
    /// <param name="settings">β, and what to estimate.</param>
    /// <exception cref="InputException">The arrays do not fit together, or hold a value that is not finite.</exception>
    public static Result Analyze(IReadOnlyList<double> times, IEnumerable<Recording> recordings, Protocol protocol, AnalysisSettings? settings = null)
    {
        Recording[] setups = [.. recordings];
        string[] names = [.. setups.Take(1).SelectMany(setup => setup.Observables.Keys)];
        var analyzer = new Analyzer(names, protocol, settings ?? new AnalysisSettings(), Describe);
        return analyzer.Analyze(sink => setups.Index().All(pair => Feed(sink, pair.Index, pair.Item, times, names)));
    }

    private static string Describe(Place place) => $"recording {place.File}, row {place.Line}";

    private static bool Feed(IRowSink sink, int index, Recording setup, IReadOnlyList<double> times, string[] names)
    {
        int trajectories = setup.Potential.GetLength(0);
        double[][,] arrays = [setup.Potential, .. names.Select(name => setup.Observables.GetValueOrDefault(name) ?? new double[0, 0])];
        if (trajectories == 0 || arrays.Any(array => (array.GetLength(0), array.GetLength(1)) != (trajectories, times.Count)))
        {
            throw InputException.Because($"recording {index}: V and the observables {string.Join(", ", names)} must each have a row for every trajectory, at least one, and {times.Count} columns");
        }

        double[] values = new double[arrays.Length];
        var row = new Row { Epsilon = setup.Epsilon, Observables = values.AsSpan(1) };
        try
        {
            for (long cell = 0; cell < setup.Potential.LongLength; cell++)
            {
                (row.Trajectory, long time) = Math.DivRem(cell, times.Count);
                (row.Place, row.Time) = (new Place(index, row.Trajectory), times[(int)time]);
                double all = row.Time + row.Epsilon;
                for (int i = 0; i < arrays.Length; i++)
                {
                    all += values[i] = arrays[i][row.Trajectory, time];
                }

                row.Potential = double.IsFinite(all) ? values[0] : throw InputException.Because($"a value in column {time} is not finite");
                if (!sink.Add(row))
                {
                    return false;
                }
            }
        }
        catch (InputException fault)
        {
            throw InputException.Because($"{Describe(row.Place)}: {fault.Message}");
        }

        return true;
    }
}
