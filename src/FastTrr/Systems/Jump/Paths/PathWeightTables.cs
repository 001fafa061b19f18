using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Programs;
using FastTrr.Protocols;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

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

    /// <summary>H at the output times, by row and then term.</summary>
    private readonly Pinned<double> atRows;

    /// <summary>cⱼ(x), by state and then term.</summary>
    private readonly Pinned<double> losses;

    public PathWeightTables(JumpTables tables)
    {
        Study study = tables.Study;
        timeline = tables.Timeline;
        Terms = tables.Plan.LogWeightTerms;
        Rows = Wide.RoundUp(tables.Plan.Times.Length) + Wide.MostLanes;

        // Scaling H by the protocol's peak and c by the unit of S′ keeps the floats near 1.
        double peak = study.Drive.Peak > 0 ? study.Drive.Peak : 1;
        double tiltScale = peak / tables.EntropyUnit;
        Waveform h = study.Drive.Scaled(1 / peak);
        Integrals = [.. Enumerable.Range(1, Terms).Select(power => new DriveIntegral(h, power, timeline))];
        atRows = new Pinned<double>(Rows * Terms);
        Tabulated = new LaneMemory(rows: RestProgram.IntegralTable(Terms), lanes: Rows);
        TabulateIntegrals();
        RestProgram = new RestProgram(study.Observables.Count, tables.Plan.Order);

        var states = Enumerable.Range(0, study.Network.States.Count);
        losses = new Pinned<double>(study.Network.States.Count * Terms);
        states.SelectMany(state => LossesOf(tables, state, tiltScale)).ToArray().CopyTo(losses.Span);
        Jumps = Array.ConvertAll(tables.Edges, edge => JumpAlong(tables, edge, tiltScale));
        Centred = [.. study.Observables.Select(observable => Centre(observable.Values, tables.Equation))];
    }

    public int Terms { get; }

    /// <summary>The number of output times, padded so that a vector may start at the last.</summary>
    public int Rows { get; }

    public CentredObservable[] Centred { get; }

    /// <summary>By term.</summary>
    public DriveIntegral[] Integrals { get; }

    /// <summary>By slot.</summary>
    public WeighedJump[] Jumps { get; }

    public RestProgram RestProgram { get; }

    /// <summary>The tables that it reads.</summary>
    public LaneMemory Tabulated { get; }

    /// <summary>cⱼ of a state, by term.</summary>
    [MethodImpl(Inline)]
    public double* LossesIn(int state) => losses.Pointer + (nint)state * Terms;

    /// <summary>Hⱼ at an output time, by term.</summary>
    [MethodImpl(Inline)]
    public double* IntegralsAt(int row) => atRows.Pointer + (nint)row * Terms;

    private static WeighedJump JumpAlong(JumpTables tables, int edge, double tiltScale) => new(
        tables.SourceOf(edge), tables.Equation.Edges[edge].Target, tables.Equation.Edges[edge].Tilt * tiltScale);

    private static CentredObservable Centre(IReadOnlyList<double> values, MasterEquation equation)
    {
        double mean = equation.Mean(values);
        double unit = Scale.UnitFor(values.Max(value => Math.Abs(value - mean)));
        return new CentredObservable([.. values.Select(value => (float)((value - mean) / unit))], unit);
    }

    private void TabulateIntegrals()
    {
        for (int row = 0; row < Rows; row++)
        {
            Tabulated.Row(RestProgram.RowNumbers)[row] = row;
            for (int term = 0; term < Terms; term++)
            {
                // The padding repeats the last output time.
                double integral = Integrals[term].AtRow(Math.Min(row, timeline.Intervals));
                float rounded = (float)integral;
                IntegralsAt(row)[term] = integral;
                Tabulated.Row(RestProgram.IntegralTable(term))[row] = rounded;
                Tabulated.Row(RestProgram.IntegralTable(term) + 1)[row] = (float)(integral - rounded);
            }
        }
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

    /// <summary>A jump between two states, and what it adds to L₁ at the protocol's peak.</summary>
    internal readonly record struct WeighedJump(int Source, int Target, double Tilt);
}
