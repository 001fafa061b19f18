using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Paths;

namespace FastTrr.Tests.Recorded;

/// <summary>The paths of a jump study, as an experimenter would record them.</summary>
internal static class SimulatedRecordings
{
    /// <summary>V in every setup, without end. Each repeat overwrites the one before it.</summary>
    public static IEnumerable<Recording[]> Of(Study study, int trajectories)
    {
        var compiled = new CompiledJumps(study);
        var plan = compiled.Tables.Plan;
        Recording[] recordings =
            [.. plan.Epsilons.Select(epsilon => new Recording(epsilon, new double[trajectories, plan.Times.Length]))];

        void Record(int setup, long sample, List<Visit> path)
        {
            for (int row = 0; row < plan.Times.Length; row++)
            {
                int state = path.FindLast(visit => visit.Row <= row).State;
                recordings[setup].Potential[sample % trajectories, row] = study.Potential[state];
            }
        }

        PathRecorder RecorderOf(int setup) =>
            new(compiled.TablesOf(setup), everyJump: false, (sample, path) => Record(setup, sample, path));

        var sampler = compiled.CreateSampler(VectorWidth.Widest, RecorderOf);
        for (int block = 0; ; block++)
        {
            sampler.Sample(block, trajectories, new BlockAverages(plan), CancellationToken.None);
            yield return recordings;
        }
    }
}
