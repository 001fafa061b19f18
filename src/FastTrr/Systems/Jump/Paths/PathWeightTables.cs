using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Protocols;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>O − ⟨O⟩ in each state, as multiples of a unit that brings them near 1.</summary>
internal readonly record struct CentredObservable(float[] Values, double Unit);

/// <summary>
/// The log path weight is L = Σ εʲ Lⱼ. While a path rests in state x, Lⱼ falls by cⱼ(x) times the growth of
/// Hⱼ(t) = ∫ hʲ dt. These are the tables of c and H, for j from 1 to the order less one; term 0 is j = 1.
/// In the fixed-step scheme H sums over steps, and c expands the log of the chance to stay for a step.
/// </summary>
internal sealed unsafe class PathWeightTables
{
    private readonly Timeline timeline;

    /// <summary>H of each term in continuous time.</summary>
    private readonly Waveform[] integrals;

    /// <summary>H of each term in the fixed-step scheme, at the start of each step.</summary>
    private readonly double[][] stepSums;

    public PathWeightTables(JumpTables tables)
    {
        Study study = tables.Study;
        timeline = tables.Timeline;
        Terms = tables.Plan.Order - 1;
        Rows = Wide.RoundUp(tables.Plan.Times.Length);

        // Scaling H by the protocol's peak and c by the unit of S′ keeps the floats near 1.
        double peak = study.Drive.Peak > 0 ? study.Drive.Peak : 1;
        double tiltScale = peak / tables.EntropyUnit;
        Waveform h = study.Drive.Scaled(1 / peak);
        var powers = Enumerable.Range(1, Terms);
        integrals = timeline.FixedStep ? [] : [.. powers.Select(h.IntegralOfPower)];
        stepSums = timeline.FixedStep ? [.. powers.Select(power => SumOverSteps(h, power))] : [];
        AtRows = TabulateAtRows(tables.Plan.Times, study.Settings.End);
        SplitAtRows = SplitIntoFloats(AtRows);

        var states = Enumerable.Range(0, study.Network.States.Count);
        Losses = [.. states.SelectMany(state => LossesOf(tables, state, tiltScale))];
        Centred = [.. study.Observables.Select(observable => Centre(observable.Values, tables.Equation))];
    }

    public int Terms { get; }

    /// <summary>The number of output times, padded to whole vectors.</summary>
    public int Rows { get; }

    /// <summary>cⱼ(x), by state and then term.</summary>
    public double[] Losses { get; }

    public CentredObservable[] Centred { get; }

    /// <summary>Hⱼ at the output times, by term and then row.</summary>
    public double[] AtRows { get; }

    /// <summary>The same as floats and then their remainders, so that differences of H keep their precision.</summary>
    public Pinned<float> SplitAtRows { get; }

    /// <summary>H just before and after a jump. They differ with a fixed step, which the jump uses up.</summary>
    public (double Before, double After) AtJump(int term, int tick, double time)
    {
        if (timeline.FixedStep)
        {
            return (stepSums[term][tick], stepSums[term][tick + 1]);
        }

        double integral = integrals[term].At(time) / (timeline.Ticks * timeline.TickLength);
        return (integral, integral);
    }

    private static CentredObservable Centre(IReadOnlyList<double> values, MasterEquation equation)
    {
        double mean = equation.Mean(values);
        double unit = Scale.UnitFor(values.Max(value => Math.Abs(value - mean)));
        return new CentredObservable([.. values.Select(value => (float)((value - mean) / unit))], unit);
    }

    private static Pinned<float> SplitIntoFloats(double[] values)
    {
        var split = new Pinned<float>(2 * values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            float rounded = (float)values[i];
            split.Pointer[i] = rounded;
            split.Pointer[values.Length + i] = (float)(values[i] - rounded);
        }

        return split;
    }

    private double[] SumOverSteps(Waveform h, int power)
    {
        double[] sums = new double[timeline.Ticks + 1];
        for (int tick = 0; tick < timeline.Ticks; tick++)
        {
            sums[tick + 1] = sums[tick] + Math.Pow(h.At(timeline.TimeOf(tick, fraction: 0)), power);
        }

        return sums;
    }

    private double[] TabulateAtRows(double[] times, double end)
    {
        double[] table = new double[Terms * Rows];
        for (int term = 0; term < Terms; term++)
        {
            for (int row = 0; row < Rows; row++)
            {
                // The padding repeats the last output time.
                int output = Math.Min(row, times.Length - 1);
                table[term * Rows + row] = timeline.FixedStep
                    ? stepSums[term][output * timeline.TicksPerInterval]
                    : integrals[term].At(times[output]) / end;
            }
        }

        return table;
    }

    private IEnumerable<double> LossesOf(JumpTables tables, int state, double tiltScale)
    {
        double[] exitRate = ExitRateSeries(tables.Equation, state, tiltScale);
        if (!timeline.FixedStep)
        {
            // H counts time in units of the run's length.
            return exitRate.Skip(1).Select(rate => rate * tables.Study.Settings.End);
        }

        // The series of 1 − Δt·(exit rate).
        double[] chanceToStay = [.. exitRate.Select((rate, j) => (j == 0 ? 1 : 0) - rate * timeline.TickLength)];
        return Series.Log(chanceToStay).Skip(1).Select(coefficient => -coefficient);
    }

    /// <summary>A state's exit rate Σ k·exp(z a), as a series in z.</summary>
    private double[] ExitRateSeries(MasterEquation equation, int state, double tiltScale)
    {
        double[] series = new double[Terms + 1];
        foreach (int index in equation.Outgoing[state])
        {
            Edge edge = equation.Edges[index];
            for (int j = 0; j <= Terms; j++)
            {
                series[j] += edge.Rate * Math.Pow(edge.Tilt * tiltScale, j) / Series.Factorial(j);
            }
        }

        return series;
    }
}
