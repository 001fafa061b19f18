using FastTrr.Exact;
using FastTrr.Systems.Jump.Kernel;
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
    /// <summary>The samples that have been drawn and have yet to start.</summary>
    private readonly Queue<OpenPath> drawn = [];
    private readonly OpenPath?[] pathAt = new OpenPath[IPathListener.Places];

    /// <summary>The paths that wait for those of earlier samples to end.</summary>
    private readonly Dictionary<long, List<Visit>> finished = [];
    private long samplesDrawn;
    private long nextSample;

    public SampleDrawn OnDrawn => Draw;

    public void Start(int place) => pathAt[place] = drawn.Dequeue();

    public void Jump(ReadOnlySpan<int> lanes, LaneView view)
    {
        foreach (int lane in lanes)
        {
            List<Visit> visits = pathAt[view.FirstPlace + lane]!.Visits;
            Visit entered = VisitAfter(visits[^1], lane, view);
            bool lastWasUnseen = visits[^1].Row == entered.Row;
            if (lastWasUnseen && !everyJump)
            {
                visits.RemoveAt(visits.Count - 1);
            }

            visits.Add(entered);
        }
    }

    public void Move(int from, int to)
    {
        pathAt[to] = pathAt[from];
        pathAt[from] = null;
    }

    public void End(ReadOnlySpan<int> lanes, LaneView view)
    {
        foreach (int lane in lanes)
        {
            if (pathAt[view.FirstPlace + lane] is { } ended)
            {
                pathAt[view.FirstPlace + lane] = null;
                Finish(ended);
            }
        }
    }

    private unsafe Visit VisitAfter(Visit last, int lane, LaneView view)
    {
        Timeline timeline = tables.Timeline;
        int tick = view.Shared->Tick[lane];
        float fraction = view.Shared->Fraction[lane];
        Edge taken = tables.Equation.Edges[tables.Edges[view.SlotOf(lane)]];
        double h = tables.Study.Drive.At(timeline.TimeOf(tick, fraction));
        double time = (tick + (double)fraction) * timeline.TickLength;
        return new Visit(time, (int)view.Shared->Row[lane], taken.Target, last.Entropy + h * taken.Entropy);
    }

    private void Draw(int state, bool hasEvent)
    {
        var path = new OpenPath(samplesDrawn, [new Visit(Time: 0, Row: 0, state, Entropy: 0)]);
        samplesDrawn++;
        if (hasEvent)
        {
            drawn.Enqueue(path);
        }
        else
        {
            Finish(path);
        }
    }

    private void Finish(OpenPath ended)
    {
        finished[ended.Sample] = ended.Visits;
        while (finished.Remove(nextSample, out var path))
        {
            onPath(nextSample, path);
            nextSample++;
        }
    }

    /// <summary>A sample's path so far.</summary>
    private sealed record OpenPath(long Sample, List<Visit> Visits);
}
