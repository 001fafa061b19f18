using FastTrr.Estimation;
using FastTrr.Protocols;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// The log path weight is L = Σ εʲ Lⱼ. While a path rests in state x, Lⱼ falls by cⱼ(x) times the growth of
/// Hⱼ(t) = ∫ hʲ dt. These are the tables of c and H, for j from 1 to the order less one.
/// In the fixed-step scheme H sums over steps, and c expands the log of the chance to stay for a step.
/// </summary>
internal sealed unsafe class PathWeightTables
{
    private readonly Timeline timeline;
    private readonly Waveform[] integrals;
    private readonly double[][] stepSums;

    public PathWeightTables(JumpTables tables)
    {
        var (study, times) = (tables.Study, tables.Plan.Times);
        (timeline, Terms, Rows) = (tables.Timeline, tables.Plan.Order - 1, Wide.RoundUp(times.Length));

        // Scaling H by the protocol's peak and c by the unit of S′ keeps the floats near 1.
        Peak = study.Drive.Peak > 0 ? study.Drive.Peak : 1;
        var h = study.Drive.Scaled(1 / Peak);
        var powers = Enumerable.Range(1, Terms);
        integrals = timeline.FixedStep ? [] : [.. powers.Select(h.IntegralOfPower)];
        stepSums = timeline.FixedStep ? [.. powers.Select(j => SumOverSteps(h, j))] : [];
        Losses = [.. Enumerable.Range(0, study.Network.States.Count).SelectMany(state => LossesOf(study, state, Peak / tables.EntropyUnit))];
        Centred = [.. study.Observables.Select(observable => Centre(observable.Values, tables.Equation.Mean(observable.Values)))];
        AtRows = new double[Terms * Rows];
        SplitAtRows = new Pinned<float>(2 * AtRows.Length);
        for (int at = 0; at < AtRows.Length; at++)
        {
            int term = at / Rows, row = Math.Min(at % Rows, times.Length - 1);
            AtRows[at] = timeline.FixedStep ? stepSums[term][row * timeline.TicksPerInterval] : integrals[term].At(times[row]) / study.Settings.End;
            SplitAtRows.Pointer[at] = (float)AtRows[at];
            SplitAtRows.Pointer[AtRows.Length + at] = (float)(AtRows[at] - (float)AtRows[at]);
        }
    }

    public int Terms { get; }

    /// <summary>The number of output times, padded to whole vectors.</summary>
    public int Rows { get; }

    public double Peak { get; }

    /// <summary>cⱼ(x), by state and then j.</summary>
    public double[] Losses { get; }

    /// <summary>O − ⟨O⟩ by observable and state, with its unit.</summary>
    public (float[] Values, double Unit)[] Centred { get; }

    /// <summary>Hⱼ at the output times, by j and then row.</summary>
    public double[] AtRows { get; }

    /// <summary>The same as floats and then their remainders, so that differences of H keep their precision.</summary>
    public Pinned<float> SplitAtRows { get; }

    /// <summary>H just before and just after a jump. They differ in the fixed-step scheme, where the jump uses up its step.</summary>
    public (double Before, double After) AtJump(int term, int tick, double time)
    {
        if (timeline.FixedStep)
        {
            return (stepSums[term][tick], stepSums[term][tick + 1]);
        }

        double integral = integrals[term].At(time) / (timeline.Ticks * timeline.TickLength);
        return (integral, integral);
    }

    private static (float[], double) Centre(IReadOnlyList<double> values, double mean)
    {
        double unit = Scale.UnitFor(values.Max(value => Math.Abs(value - mean)));
        return ([.. values.Select(value => (float)((value - mean) / unit))], unit);
    }

    private double[] SumOverSteps(Waveform h, int power)
    {
        double[] sums = new double[timeline.Ticks + 1];
        for (int tick = 0; tick < timeline.Ticks; tick++)
        {
            sums[tick + 1] = sums[tick] + Math.Pow(h.At(timeline.TimeOf(tick, 0)), power);
        }

        return sums;
    }

    private IEnumerable<double> LossesOf(Study study, int state, double scale)
    {
        // The exit rate Σ k·exp(z a), as a series in z.
        double[] exit = new double[Terms + 1];
        foreach (int index in study.Network.Outgoing[state])
        {
            var edge = JumpSystem.Of(study).Equation.Edges[index];
            for (int j = 0; j <= Terms; j++)
            {
                exit[j] += edge.Rate * Math.Pow(edge.Tilt * scale, j) / Series.Factorial(j);
            }
        }

        return timeline.FixedStep
            ? Series.Log([.. exit.Select((rate, j) => (j == 0 ? 1 : 0) - rate * timeline.TickLength)]).Skip(1).Select(term => -term)
            : exit.Skip(1).Select(rate => rate * study.Settings.End);
    }
}
