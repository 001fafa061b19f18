using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Paths;

namespace FastTrr.Systems.Jump;

/// <summary>Gives the paths of a jump study as columns: the state, V, S′ and the observables.</summary>
internal sealed class JumpTracer : IPathTracer
{
    /// <summary>Of the paths in the lanes. They are held in memory, with any that ended out of turn.</summary>
    private const double MostJumps = 5e7;

    private readonly Study study;
    private readonly bool everyJump;
    private readonly Observable[] observables;
    private readonly IJumpSampler sampler;
    private readonly BlockAverages unusedAverages;
    private Action<TracedPath>? receiver;

    public JumpTracer(CompiledJumps compiled, int vectorWidth, PathRequest request)
    {
        study = compiled.Tables.Study;
        everyJump = request.EveryJump;
        long pathsUnderWay = Math.Min(Lanes.Count + 1, request.LargestBlock + 1);
        if (everyJump && compiled.Cost.Work * pathsUnderWay > MostJumps)
        {
            throw InputException.At(
                StudyKeys.End,
                $"the paths are too long to write jump by jump, with about {compiled.Cost.Events:g2} jumps each;",
                $"shorten the run, or take fewer samples");
        }

        observables = [.. study.Observables.Where(observable => !RepeatsThePotential(observable))];
        Columns = ["state", PathColumns.Potential, PathColumns.Entropy, .. observables.Select(each => each.Name)];
        unusedAverages = new BlockAverages(study.Plan);
        sampler = compiled.CreateSampler(vectorWidth, RecorderOf);

        PathRecorder RecorderOf(int setup) => new(
            compiled.TablesOf(setup), everyJump, (sample, visits) => receiver?.Invoke(Tabulate(setup, sample, visits)));
    }

    public IReadOnlyList<string> Columns { get; }

    public void Trace(long block, long samples, Action<TracedPath> receive, CancellationToken cancellation)
    {
        receiver = receive;
        sampler.Sample(block, samples, unusedAverages, cancellation);
    }

    private bool RepeatsThePotential(Observable observable) =>
        observable.Name == PathColumns.Potential && observable.Values.SequenceEqual(study.Potential);

    private TracedPath Tabulate(int setup, long sample, List<Visit> visits)
    {
        Visit[] rows = everyJump ? [.. visits, visits[^1] with { Time = study.Settings.End }] : AtOutputTimes(visits);
        T[] ByState<T>(IReadOnlyList<T> values) => Array.ConvertAll(rows, row => values[row.State]);

        Array[] columns =
        [
            ByState(study.Network.States),
            ByState(study.Potential),
            Array.ConvertAll(rows, row => row.Entropy),
            .. observables.Select(observable => ByState(observable.Values)),
        ];
        return new TracedPath(setup, sample, Array.ConvertAll(rows, row => row.Time), columns);
    }

    private Visit[] AtOutputTimes(List<Visit> visits)
    {
        double[] times = study.Plan.Times;
        var rows = new Visit[times.Length];
        int current = 0;
        for (int row = 0; row < times.Length; row++)
        {
            if (current + 1 < visits.Count && visits[current + 1].Row == row)
            {
                current++;
            }

            rows[row] = visits[current] with { Time = times[row] };
        }

        return rows;
    }
}
