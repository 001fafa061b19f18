using FastTrr.Input;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Experiments;

/// <summary>What holds one whole trajectory in a wide table or an array.</summary>
internal enum TrajectoryAxis
{
    Columns,
    Rows,
}

/// <summary>The keys of <c>[data]</c> that say what shape the data files have.</summary>
internal sealed class DataKeys
{
    public static readonly string[] Names =
    [
        "time", "time_step", "trajectory", "epsilon", "columns", "trajectories_in", "variable", "first_line",
        "last_line",
    ];

    /// <summary>The names of the time in plain tables, PLUMED and LAMMPS.</summary>
    private static readonly string[] UsualTimes = ["time", "TimeStep", "t"];

    public DataKeys(KeySet data)
    {
        Time = data["time"]?.AsText();
        TimeStep = data["time_step"]?.AsNumber();
        Trajectory = data["trajectory"]?.AsText();
        Epsilon = data["epsilon"]?.AsText() ?? "epsilon";
        Headings = data["columns"]?.AsItems().Select(item => item.AsText()).ToArray();
        TrajectoriesIn = data["trajectories_in"]?.AsKeyword<TrajectoryAxis>();
        Variable = data["variable"]?.AsText() ?? "x";
        FirstLine = data["first_line"]?.AsCount() ?? 1;
        LastLine = data["last_line"]?.AsCount() ?? long.MaxValue;
        HasWindow = data["window"] is not null;
        Check();
    }

    public string? Time { get; }

    public double? TimeStep { get; }

    /// <summary>The column of trajectory ids.</summary>
    public string? Trajectory { get; }

    /// <summary>The name of the column, or of the folders, that give ε.</summary>
    public string Epsilon { get; }

    public string[]? Headings { get; }

    /// <summary>Null if a row is one time of one trajectory.</summary>
    public TrajectoryAxis? TrajectoriesIn { get; }

    /// <summary>The name of the one quantity in a wide table or a lone trace.</summary>
    public string Variable { get; }

    public long FirstLine { get; }

    public long LastLine { get; }

    public bool HasWindow { get; }

    /// <summary>The names to try in turn for the time. The usual ones stand for one another.</summary>
    public string[] TimeNames
    {
        get
        {
            if (Time is null)
            {
                return UsualTimes;
            }

            return UsualTimes.Contains(Time, StringComparer.OrdinalIgnoreCase) ? [Time, .. UsualTimes] : [Time];
        }
    }

    private void Check()
    {
        Require.Positive("data.time_step", TimeStep);
        if (FirstLine < 1)
        {
            throw InputException.At("data.first_line", $"lines are counted from 1");
        }

        if (LastLine < FirstLine)
        {
            throw InputException.At("data.last_line", $"comes before line {FirstLine}, where the table begins");
        }

        if (Headings is [])
        {
            throw InputException.At("data.columns", $"lists no names");
        }

        if (Trajectory is not null && TrajectoriesIn == TrajectoryAxis.Columns)
        {
            throw InputException.At("data.trajectory", $"names a column of ids, but each column is a trajectory");
        }
    }
}
