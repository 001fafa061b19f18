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
    private readonly double[] observed;
    private readonly double[] cumulativeEquilibrium;
    private readonly Exits[] exitsOfState;
    private readonly Jump[] jumps;
    private Xoshiro256 random;

    public ScalarGillespie(Study study, double epsilon, int seed)
    {
        this.study = study;
        this.epsilon = epsilon;
        observed = [.. study.Observables[0].Values];
        cumulativeEquilibrium = RunningTotals(study.Network.Equilibrium);
        random = new Xoshiro256(seed);

        List<Jump> allJumps = [];
        exitsOfState = new Exits[cumulativeEquilibrium.Length];
        for (int state = 0; state < exitsOfState.Length; state++)
        {
            exitsOfState[state] = AddJumpsFrom(state, allJumps);
        }

        jumps = [.. allJumps];
    }

    /// <summary>A sampler for each of a study's setups, with independent random numbers.</summary>
    public static ScalarGillespie[] ForEachSetup(Study study) =>
        [.. study.Plan.Epsilons.Select((epsilon, setup) => new ScalarGillespie(study, epsilon, seed: setup))];

    /// <summary>Writes the first observable's moments ⟨S′^m O⟩ into one setup of a block.</summary>
    public void Sample(long samples, BlockAverages block, int setup)
    {
        int powers = study.Settings.Order + 1;
        int times = study.Settings.Intervals + 1;
        double[] changes = SumChanges(samples, times, powers);
        for (int power = 0; power < powers; power++)
        {
            double sum = 0;
            for (int row = 0; row < times; row++)
            {
                sum += changes[row * powers + power];
                block.Moment(0, setup, power)[row] = sum / samples;
            }
        }
    }

    private static double[] RunningTotals(IEnumerable<double> values)
    {
        List<double> totals = [];
        double total = 0;
        foreach (double value in values)
        {
            total += value;
            totals.Add(total);
        }

        return [.. totals];
    }

    /// <summary>Adds how S′^m O changes in a jump, for m = 0, 1, 2 and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddChange(Span<double> row, double before, double entropy, double after, double nextEntropy)
    {
        foreach (ref double change in row)
        {
            change += after - before;
            before *= entropy;
            after *= nextEntropy;
        }
    }

    /// <summary>Jumps are proposed at the highest rate that the protocol ever gives them.</summary>
    private Exits AddJumpsFrom(int state, List<Jump> allJumps)
    {
        int firstJump = allJumps.Count;
        double totalRate = 0;
        foreach (int index in study.Network.Outgoing[state])
        {
            var edge = JumpSystem.Of(study).Equation.Edges[index];
            double logPeak = Math.Max(epsilon * study.Drive.Min * edge.Tilt, epsilon * study.Drive.Max * edge.Tilt);
            totalRate += edge.Rate * Math.Exp(logPeak);
            allJumps.Add(new Jump(CumulativeRate: totalRate, edge.Target, edge.Entropy, edge.Tilt, logPeak));
        }

        return new Exits(firstJump, totalRate, MeanWait: 1 / totalRate);
    }

    /// <summary>How S′^m O changes between output times, summed over samples. Each time has a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumChanges(long samples, int times, int powers)
    {
        double end = study.Settings.End;
        double rowsPerTime = study.Settings.Intervals / end;
        bool protocolVaries = !study.Drive.IsConstant;
        double h = study.Drive.Max;

        // A spare row takes a jump whose time rounds up to the end.
        double[] changes = new double[(times + 1) * powers];
        for (long sample = 0; sample < samples; sample++)
        {
            int state = DrawFromEquilibrium();
            double entropy = 0;
            changes[0] += observed[state];
            for (double time = DrawWait(state); time < end; time += DrawWait(state))
            {
                ref readonly Jump jump = ref DrawJump(state);
                if (protocolVaries)
                {
                    // Thinning: accept with the ratio of the present rate to the peak rate.
                    double logUniform = Math.Log(random.NextUniform());
                    h = study.Drive.At(time);
                    if (logUniform > epsilon * h * jump.Tilt - jump.LogPeak)
                    {
                        continue;
                    }
                }

                double nextEntropy = entropy + h * jump.Entropy;
                int nextRow = (int)(time * rowsPerTime) + 1;
                Span<double> row = changes.AsSpan(nextRow * powers, powers);
                AddChange(row, before: observed[state], entropy, after: observed[jump.Target], nextEntropy);
                state = jump.Target;
                entropy = nextEntropy;
            }
        }

        return changes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawFromEquilibrium()
    {
        // Unless the search finds the very value, it returns the complement of the next entry's index.
        int found = Array.BinarySearch(cumulativeEquilibrium, random.NextUniform());
        int state = found >= 0 ? found : ~found;

        // Rounding may leave the total probability just short of 1.
        return Math.Min(state, cumulativeEquilibrium.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double DrawWait(int state) => -Math.Log(random.NextUniform()) * exitsOfState[state].MeanWait;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Jump DrawJump(int state)
    {
        double level = random.NextUniform() * exitsOfState[state].TotalRate;
        int index = exitsOfState[state].FirstJump;
        while (jumps[index].CumulativeRate < level)
        {
            index++;
        }

        return ref jumps[index];
    }

    /// <summary>Where a state's jumps begin in the list of all, and how often one of them is proposed.</summary>
    private readonly record struct Exits(int FirstJump, double TotalRate, double MeanWait);

    /// <summary>One way out of a state. LogPeak is the most that the protocol adds to the log of its rate.</summary>
    private readonly record struct Jump(double CumulativeRate, int Target, double Entropy, double Tilt, double LogPeak);

    /// <summary>Blackman and Vigna's xoshiro256+.</summary>
    private struct Xoshiro256
    {
        private ulong a;
        private ulong b;
        private ulong c;
        private ulong d;

        public Xoshiro256(int seed)
        {
            var seeds = new Random(seed);
            a = (ulong)seeds.NextInt64();
            b = (ulong)seeds.NextInt64();
            c = (ulong)seeds.NextInt64();
            d = (ulong)seeds.NextInt64();
        }

        /// <summary>The middle of one of 2⁵² equal parts of (0, 1), so that its logarithm is finite.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double NextUniform()
        {
            ulong result = a + d;
            ulong shifted = b << 17;
            c ^= a;
            d ^= b;
            b ^= c;
            a ^= d;
            c ^= shifted;
            d = BitOperations.RotateLeft(d, 45);

            long part = (long)(result >> 12);
            return (part + 0.5) * (1.0 / (1L << 52));
        }
    }
}
