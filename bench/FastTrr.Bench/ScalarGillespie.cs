using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Systems.Jump;

namespace FastTrr.Bench;

/// <summary>
/// Gillespie's direct method in double precision, one setup and one trajectory at a time, with thinning for a
/// protocol that varies. It shares no code with the kernel, so it is both the tests' reference and a yardstick.
/// Like the kernel, it touches the sums only at jumps.
/// </summary>
internal sealed class ScalarGillespie
{
    private readonly Study study;
    private readonly double epsilon;
    private readonly double[] starts, observed;
    private readonly int[] first;
    private readonly Choice[] choices;
    private readonly (double Total, double MeanWait)[] exits;
    private ulong a, b, c, d;

    public ScalarGillespie(Study study, double epsilon, int seed)
    {
        (this.study, this.epsilon, observed) = (study, epsilon, [.. study.Observables[0].Values]);
        var seeds = new Random(seed);
        (a, b, c, d) = ((ulong)seeds.NextInt64(), (ulong)seeds.NextInt64(), (ulong)seeds.NextInt64(), (ulong)seeds.NextInt64());
        double probability = 0;
        starts = [.. study.Network.Equilibrium.Select(p => probability += p)];
        (first, exits) = (new int[starts.Length], new (double, double)[starts.Length]);
        List<Choice> all = [];
        for (int state = 0; state < starts.Length; state++)
        {
            first[state] = all.Count;
            double total = 0;
            foreach (int index in study.Network.Outgoing[state])
            {
                var edge = JumpSystem.Of(study).Equation.Edges[index];
                double peak = Math.Max(epsilon * study.Drive.Min * edge.Tilt, epsilon * study.Drive.Max * edge.Tilt);
                all.Add(new Choice(total += edge.Rate * Math.Exp(peak), edge.Target, edge.Entropy, edge.Tilt, peak));
            }

            exits[state] = (total, 1 / total);
        }

        choices = [.. all];
    }

    /// <summary>Writes the first observable's moments into one setup of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(long samples, BlockAverages block, int setup)
    {
        var run = study.Settings;
        var (powers, end, perTime, varies, h) = (run.Order + 1, run.End, run.Intervals / run.End, !study.Drive.IsConstant, study.Drive.Max);
        double[] changes = new double[(run.Intervals + 2) * powers];
        for (long sample = 0; sample < samples; sample++)
        {
            int state = Math.Min(~Array.BinarySearch(starts, Uniform()) & int.MaxValue, starts.Length - 1);
            double entropy = 0, time = 0;
            changes[0] += observed[state];
            while ((time -= Math.Log(Uniform()) * exits[state].MeanWait) < end)
            {
                double level = Uniform() * exits[state].Total;
                int at = first[state];
                while (choices[at].Cumulative < level)
                {
                    at++;
                }

                ref readonly var choice = ref choices[at];
                if (varies && Math.Log(Uniform()) > epsilon * (h = study.Drive.At(time)) * choice.Tilt - choice.LogPeak)
                {
                    continue;
                }

                double before = observed[state], after = observed[choice.Target], next = entropy + h * choice.Entropy;
                foreach (ref double change in changes.AsSpan(((int)(time * perTime) + 1) * powers, powers))
                {
                    change += after - before;
                    (before, after) = (before * entropy, after * next);
                }

                (state, entropy) = (choice.Target, next);
            }
        }

        for (int power = 0; power < powers; power++)
        {
            double sum = 0;
            for (int row = 0; row <= run.Intervals; row++)
            {
                block.Moment(0, setup, power)[row] = (sum += changes[row * powers + power]) / samples;
            }
        }
    }

    /// <summary>xoshiro256+, in (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Uniform()
    {
        ulong result = a + d, shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return ((long)(result >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    private readonly record struct Choice(double Cumulative, int Target, double Entropy, double Tilt, double LogPeak);
}
