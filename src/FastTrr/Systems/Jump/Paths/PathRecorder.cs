using FastTrr.Exact;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>A path's state and S′ from some time on. Row is the first output time that sees it.</summary>
internal readonly record struct Visit(double Time, int Row, int State, double Entropy);

/// <summary>Collects one setup's paths, and hands them on in the order of their samples.</summary>
/// <param name="tables">The study.</param>
/// <param name="everyJump">Whether to keep the visits that no output time sees.</param>
/// <param name="onPath">Takes a sample's number in the run, and its path.</param>
internal sealed class PathRecorder(JumpTables tables, bool everyJump, Action<long, List<Visit>> onPath) : IPathListener
{
    private readonly OpenPath[] pathInLane = new OpenPath[IPathListener.LaneCount];

    /// <summary>The paths that wait for those of earlier samples to end.</summary>
    private readonly Dictionary<long, List<Visit>> finished = [];
    private long nextSample;

    public void Start(int lane, long sample, int state) =>
        pathInLane[lane] = new OpenPath(sample, [new Visit(Time: 0, Row: 0, state, Entropy: 0)]);

    public void Jump(int lane, int edge, int tick, float fraction, int row)
    {
        List<Visit> visits = pathInLane[lane].Visits;
        Timeline timeline = tables.Timeline;
        Edge taken = tables.Equation.Edges[edge];
        double h = tables.Study.Drive.At(timeline.TimeOf(tick, fraction));
        double entropy = visits[^1].Entropy + h * taken.Entropy;

        bool lastWasUnseen = visits[^1].Row == row;
        if (lastWasUnseen && !everyJump)
        {
            visits.RemoveAt(visits.Count - 1);
        }

        double time = (tick + (double)fraction) * timeline.TickLength;
        visits.Add(new Visit(time, row, taken.Target, entropy));
    }

    public void End(int lane)
    {
        OpenPath ended = pathInLane[lane];
        finished[ended.Sample] = ended.Visits;
        while (finished.Remove(nextSample, out var path))
        {
            onPath(nextSample, path);
            nextSample++;
        }
    }

    /// <summary>A sample's path so far.</summary>
    private readonly record struct OpenPath(long Sample, List<Visit> Visits);
}
