using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Programs;

namespace FastTrr.Systems;

/// <summary>A column of a table of paths, and the row of the lanes that holds it.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Rows">The array that the row belongs to.</param>
/// <param name="Element">Its place in the array.</param>
/// <param name="Offset">What was subtracted from it, beside the array's origin.</param>
internal sealed record PathColumn(string Name, Rows Rows, int Element = 0, double Offset = 0);

/// <summary>Keeps what the lanes of a wave show at each output time, and turns it into paths.</summary>
internal sealed class PathRecording
{
    /// <summary>The numbers of one wave, which are held in memory.</summary>
    private const double MostNumbers = 2e8;

    private readonly EstimationPlan plan;
    private readonly PathColumn[] columns;
    private readonly List<TracedPath> paths = [];

    public PathRecording(EstimationPlan plan, PathColumn[] columns, int lanes)
    {
        double numbers = (double)lanes * plan.Epsilons.Count * plan.Times.Length * columns.Length;
        if (numbers > MostNumbers)
        {
            throw InputException.At(
                StudyKeys.Intervals,
                $"paths of {columns.Length:N0} columns and {plan.Times.Length:N0} times are too large to write;",
                $"ask for fewer intervals");
        }

        this.plan = plan;
        this.columns = columns;
        Names = [.. columns.Select(column => column.Name)];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Follows a wave that has just started to its end.</summary>
    /// <param name="group">The setups that it runs.</param>
    /// <param name="samples">Its lanes that are samples.</param>
    /// <param name="lanesOf">A setup's lanes.</param>
    /// <param name="advance">Takes it to the next output time.</param>
    public void Record(Range group, int samples, Func<int, LaneMemory> lanesOf, Action advance)
    {
        paths.Clear();
        for (int setup = group.Start.Value; setup < group.End.Value; setup++)
        {
            for (int lane = 0; lane < samples; lane++)
            {
                Array[] values = [.. columns.Select(_ => new double[plan.Times.Length])];
                paths.Add(new TracedPath(setup, Sample: lane, plan.Times, values));
            }
        }

        for (int timeIndex = 0; timeIndex < plan.Times.Length; timeIndex++)
        {
            if (timeIndex > 0)
            {
                advance();
            }

            foreach (var path in paths)
            {
                Note(path, timeIndex, lanesOf(path.Setup));
            }
        }
    }

    /// <summary>Hands on the recorded paths, numbered as samples of the run.</summary>
    public void HandOver(long firstSample, Action<TracedPath> receive)
    {
        foreach (var path in paths)
        {
            receive(path with { Sample = firstSample + path.Sample });
        }
    }

    private void Note(TracedPath path, int timeIndex, LaneMemory lanes)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            var (_, rows, element, offset) = columns[i];
            ((double[])path.Values[i])[timeIndex] = offset + rows.ValueOf(lanes[rows, element][(int)path.Sample]);
        }
    }
}
