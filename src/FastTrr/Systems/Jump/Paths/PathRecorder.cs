using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>A path's state and S′ from some time on. <paramref name="Row"/> is the first output time that sees it.</summary>
internal readonly record struct Visit(double Time, int Row, int State, double Entropy);

/// <summary>Collects one setup's paths, and hands them on in the order of their samples.</summary>
/// <param name="tables">The study.</param>
/// <param name="everyJump">Whether to keep the visits that no output time sees.</param>
/// <param name="onPath">Takes a sample's number in the run, and its path.</param>
internal sealed class PathRecorder(JumpTables tables, bool everyJump, Action<long, List<Visit>> onPath) : IPathListener
{
    private readonly (long Sample, List<Visit> Visits)[] open = new (long, List<Visit>)[IPathListener.LaneCount];
    private readonly Dictionary<long, List<Visit>> finished = [];
    private long next;

    public void Start(int lane, long sample, int state) => open[lane] = (sample, [new Visit(0, 0, state, 0)]);

    public void Jump(int lane, int edge, int tick, float fraction, int row)
    {
        var (visits, timeline) = (open[lane].Visits, tables.Timeline);
        double entropy = visits[^1].Entropy + tables.Study.Drive.At(timeline.TimeOf(tick, fraction)) * tables.Equation.Edges[edge].Entropy;
        if (!everyJump && visits[^1].Row == row)
        {
            visits.RemoveAt(visits.Count - 1);
        }

        visits.Add(new Visit((tick + (double)fraction) * timeline.TickLength, row, tables.Equation.Edges[edge].Target, entropy));
    }

    public void End(int lane)
    {
        finished[open[lane].Sample] = open[lane].Visits;
        for (; finished.Remove(next, out var path); next++)
        {
            onPath(next, path);
        }
    }
}
