using FastTrr.Recorded;

namespace FastTrr.Analyzing;

/// <summary>Hands recordings that are held in arrays to a sink, row by row, as if they were files.</summary>
internal sealed class RecordingRows(IReadOnlyList<double> times, Recording[] recordings)
{
    /// <summary>The first recording names the observables.</summary>
    public string[] Observables { get; } = recordings.Length == 0 ? [] : [.. recordings[0].Observables.Keys];

    public static string Describe(Place place) => $"recording {place.File}, row {place.Line}";

    /// <summary>False as soon as the sink says so.</summary>
    public bool Feed(IRowSink sink)
    {
        for (int recording = 0; recording < recordings.Length; recording++)
        {
            double[][,] quantities = PotentialAndObservables(recording);
            for (int trajectory = 0; trajectory < quantities[0].GetLength(0); trajectory++)
            {
                if (!FeedTrajectory(sink, new Place(recording, trajectory), quantities))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private double[][,] PotentialAndObservables(int index)
    {
        var recording = recordings[index];
        double[,] missing = new double[0, 0];
        double[][,] quantities =
        [
            recording.Potential,
            .. Observables.Select(name => recording.Observables.GetValueOrDefault(name) ?? missing),
        ];
        int trajectories = recording.Potential.GetLength(0);
        bool HasTheShape(double[,] array) => array.GetLength(0) == trajectories && array.GetLength(1) == times.Count;

        if (trajectories == 0 || !quantities.All(HasTheShape))
        {
            throw InputException.Because(
                $"recording {index}: V and the observables {string.Join(", ", Observables)} must each have",
                $"a row for every trajectory, at least one, and {times.Count} columns");
        }

        return quantities;
    }

    private bool FeedTrajectory(IRowSink sink, Place place, double[][,] quantities)
    {
        Span<double> values = stackalloc double[quantities.Length];
        scoped var row = new Row
        {
            Place = place,
            Epsilon = recordings[place.File].Epsilon,
            Trajectory = place.Line,
            Observables = values[1..],
        };
        try
        {
            for (int timeIndex = 0; timeIndex < times.Count; timeIndex++)
            {
                for (int quantity = 0; quantity < quantities.Length; quantity++)
                {
                    values[quantity] = RequireFinite(quantities[quantity][row.Trajectory, timeIndex], timeIndex);
                }

                RequireFinite(row.Epsilon, timeIndex);
                row.Time = RequireFinite(times[timeIndex], timeIndex);
                row.Potential = values[0];
                if (!sink.Add(row))
                {
                    return false;
                }
            }
        }
        catch (InputException fault)
        {
            throw InputException.Because($"{Describe(place)}: {fault.Message}");
        }

        return true;
    }

    private static double RequireFinite(double value, int column)
    {
        if (!double.IsFinite(value))
        {
            throw InputException.Because($"a value in column {column} is not finite");
        }

        return value;
    }
}
