using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// A study compiled for the kernel: 32-bit tables that all threads share. Time is in ticks, and h, S′ and
/// the channels are in units that bring them near 1, so that the study's own units never matter.
/// </summary>
internal sealed unsafe class JumpTables
{
    /// <summary>The length of each field's row in <see cref="Rows"/>: two of the widest vectors.</summary>
    public const int RowLength = 2 * Wide.MostLanes;

    /// <summary>Rates and tilts stay within these sizes, which leaves a float room to compute with them.</summary>
    private const double LargestFloat = 1e30;
    private const double SmallestFloat = 1e-30;

    /// <summary>4 GB. An address among the records must fit a 32-bit lane.</summary>
    private const int MostRecordFloats = 1 << 30;

    public JumpTables(Study study)
        : this(study, study.Plan.Epsilons, whole: null)
    {
    }

    /// <param name="study">The study.</param>
    /// <param name="epsilons">The setups that the clocks must keep up with, in rising order.</param>
    /// <param name="whole">The tables for all setups, if these are for fewer. They lend what is the same.</param>
    private JumpTables(Study study, IReadOnlyList<double> epsilons, JumpTables? whole)
    {
        var system = JumpSystem.Of(study);
        Study = study;
        Plan = study.Plan;
        Equation = system.Equation;

        var layout = new SlotLayout(Equation, study.Drive, epsilons);
        Handles = layout.Handles;
        Edges = layout.Edges;

        double fastestClock = layout.ClockRates.Max();
        double meanClock = study.Network.Equilibrium.Zip(layout.ClockRates, (p, rate) => p * rate).Sum();
        Timeline = whole?.Timeline ?? new Timeline(study.Settings, fastestClock);
        RoundsPerSample = study.Settings.End * meanClock;
        RefuseEndlessSamples(fastestClock);

        double[][] channels = Equation.Channels(Plan);
        ChannelUnits = [.. channels.Select(values => Scale.UnitFor(values.Max(Math.Abs)))];
        EntropyUnit = Scale.UnitFor(system.LargestKick(study));

        RecordLength = Quad.RoundUp(Field.Observed + Plan.Channels);
        Records = AllocateRecords();
        WriteRecords(layout, channels);
        Rows = TransposeRecords();
        Starts = new StartTable(study.Network.Equilibrium, SlotsIntoStates());
        Drive = whole?.Drive ?? new DriveTable(study.Drive, Timeline);
    }

    public Study Study { get; }

    public MasterEquation Equation { get; }

    public EstimationPlan Plan { get; }

    public Timeline Timeline { get; }

    public StartTable Starts { get; }

    public DriveTable Drive { get; }

    /// <summary>Each slot's <see cref="Field"/>s, side by side.</summary>
    public Pinned<float> Records { get; }

    public int RecordLength { get; }

    /// <summary>The same numbers with a row per field, if the slots are few enough to sit in registers.</summary>
    public Pinned<float> Rows { get; }

    /// <summary>The handle of each state.</summary>
    public int[] Handles { get; }

    /// <summary>The edge of each slot.</summary>
    public int[] Edges { get; }

    /// <summary>The S′ of the study that is 1 in the kernel.</summary>
    public double EntropyUnit { get; }

    /// <summary>The same for each channel.</summary>
    public double[] ChannelUnits { get; }

    /// <summary>The mean number of proposals on a path in equilibrium, which is what a sample costs.</summary>
    public double RoundsPerSample { get; }

    /// <summary>The same with the clocks of one setup. They cover ε = 0 too, so that none underflows.</summary>
    public JumpTables ForSetup(int setup)
    {
        double epsilon = Plan.Epsilons[setup];
        return new JumpTables(Study, [Math.Min(epsilon, 0), Math.Max(epsilon, 0)], whole: this);
    }

    /// <summary>The state that an edge leaves.</summary>
    public int SourceOf(int edge) => Equation.Edges[Adjacency.Reverse(edge)].Target;

    private void RefuseEndlessSamples(double fastestClock)
    {
        if (RoundsPerSample > Limits.Events || fastestClock * Timeline.TickLength > LargestFloat)
        {
            FormattableString rates = $"rates of up to {fastestClock:g2} in the strongest setup";
            throw InputException.At(
                StudyKeys.End,
                $"one sample would take about {RoundsPerSample:g2} steps, with {rates};",
                $"the limit is {Limits.Events:0e0} steps. Check the units of time, rates and potential");
        }
    }

    private Pinned<float> AllocateRecords()
    {
        long floats = (long)Edges.Length * RecordLength;
        if (floats > MostRecordFloats)
        {
            throw InputException.At(
                StudyKeys.Observables,
                $"{Plan.Observables.Count} observables on a network of this size need tables over the limit of 4 GB;",
                $"run fewer at a time");
        }

        return new Pinned<float>((int)floats);
    }

    private void WriteRecords(SlotLayout layout, double[][] channels)
    {
        float[] clockRates = [.. layout.ClockRates.Select(PerTickRoundedUp)];
        double peak = Study.Drive.Peak;
        for (int slot = 0; slot < Edges.Length; slot++)
        {
            Edge edge = Equation.Edges[Edges[slot]];
            double proposalRate = clockRates[SourceOf(Edges[slot])] * layout.Shares[Edges[slot]];
            double tilt = edge.Tilt * peak * Study.Settings.Epsilon;

            float* record = Records.Pointer + (long)slot * RecordLength;
            record[Field.LogShare] = (float)Math.Log(edge.Rate * Timeline.TickLength / proposalRate);
            record[Field.Tilt] = (float)Math.Clamp(tilt, -LargestFloat, LargestFloat);
            record[Field.Target] = BitConverter.Int32BitsToSingle(Handles[edge.Target]);
            record[Field.TargetRate] = clockRates[edge.Target];
            record[Field.Threshold] = BitConverter.Int32BitsToSingle(layout.Thresholds[slot]);
            record[Field.Entropy] = (float)(edge.Entropy * peak / EntropyUnit);
            for (int channel = 0; channel < channels.Length; channel++)
            {
                record[Field.Observed + channel] = (float)(channels[channel][edge.Target] / ChannelUnits[channel]);
            }
        }
    }

    /// <summary>Rounded up, because thinning needs every edge to be proposed at its largest rate or more.</summary>
    private float PerTickRoundedUp(double clockRate) =>
        MathF.BitIncrement((float)Math.Max(clockRate * Timeline.TickLength, SmallestFloat));

    private Pinned<float> TransposeRecords()
    {
        var rows = new Pinned<float>(RecordLength * RowLength);
        if (Edges.Length > RowLength)
        {
            return rows;
        }

        for (int slot = 0; slot < Edges.Length; slot++)
        {
            for (int field = 0; field < RecordLength; field++)
            {
                rows.Pointer[field * RowLength + slot] = Records.Pointer[slot * RecordLength + field];
            }
        }

        return rows;
    }

    /// <summary>For each state, a slot that leads into it, and so holds its handle, clock rate and channels.</summary>
    private int[] SlotsIntoStates()
    {
        int[] slotInto = new int[Equation.States];
        for (int slot = 0; slot < Edges.Length; slot++)
        {
            slotInto[Equation.Edges[Edges[slot]].Target] = slot;
        }

        return slotInto;
    }
}
