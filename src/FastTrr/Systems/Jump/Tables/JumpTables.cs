using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// A study compiled for the kernel: 32-bit tables that all threads share. Time is in ticks, and h, S′ and
/// the channels are in units that bring them near 1, so that the study's own units never matter.
/// </summary>
internal sealed unsafe class JumpTables
{
    /// <summary>The length of each field's row in <see cref="Rows"/>.</summary>
    public const int RowLength = 32;

    private const double MostRounds = 1e11;

    public JumpTables(Study study)
    {
        var system = JumpSystem.Of(study);
        var plan = study.Plan;
        Equation = system.Equation;
        (Study, Plan) = (study, plan);
        var layout = new SlotLayout(Equation, study.Drive, plan.Epsilons);
        (Handles, Edges) = (layout.Handles, layout.Edges);
        Timeline = new Timeline(study.Settings, layout.ClockRates.Max());
        RoundsPerSample = study.Settings.End * study.Network.Equilibrium.Zip(layout.ClockRates, (p, rate) => p * rate).Sum();
        if (RoundsPerSample > MostRounds || layout.ClockRates.Max() * Timeline.TickLength > 1e30)
        {
            throw InputException.At("run.end", $"one sample would take about {RoundsPerSample:g2} steps, with rates of up to {layout.ClockRates.Max():g2} in the strongest setup; the limit is {MostRounds:0e0} steps. Check the units of time, rates and potential");
        }

        double[][] channels = Equation.Channels(plan);
        ChannelUnits = [.. channels.Select(values => Scale.UnitFor(values.Max(Math.Abs)))];
        EntropyUnit = Scale.UnitFor(system.LargestStep(study));
        RecordLength = (Field.Observed + plan.Channels + 3) & ~3;
        Records = (long)Edges.Length * RecordLength <= 1 << 30
            ? new Pinned<float>(Edges.Length * RecordLength)
            : throw InputException.At("observables", $"{plan.Observables.Count} observables on a network of this size need tables over the limit of 4 GB; run fewer at a time");
        int[] entries = WriteRecords(layout, channels);
        Rows = new Pinned<float>(RecordLength * RowLength);
        for (int i = 0; Edges.Length <= RowLength && i < Records.Length; i++)
        {
            Rows.Pointer[i % RecordLength * RowLength + i / RecordLength] = Records.Pointer[i];
        }

        Starts = new StartTable(study.Network.Equilibrium, entries);
        Drive = new DriveTable(study.Drive, Timeline);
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

    public double EntropyUnit { get; }

    public double[] ChannelUnits { get; }

    /// <summary>The mean number of proposals on a path in equilibrium, which is what a sample costs.</summary>
    public double RoundsPerSample { get; }

    /// <summary>Returns, for each state, a slot that leads into it.</summary>
    private int[] WriteRecords(SlotLayout layout, double[][] channels)
    {
        float[] rates = [.. layout.ClockRates.Select(rate => MathF.BitIncrement((float)Math.Max(rate * Timeline.TickLength, 1e-30)))];
        int[] entries = new int[rates.Length];
        double peak = Study.Drive.Peak;
        for (int slot = 0; slot < Edges.Length; slot++)
        {
            var edge = Equation.Edges[Edges[slot]];
            double proposalRate = rates[Equation.Edges[Edges[slot] ^ 1].Target] * layout.Shares[Edges[slot]];
            float* record = Records.Pointer + (long)slot * RecordLength;
            record[Field.Threshold] = BitConverter.Int32BitsToSingle(layout.Thresholds[slot]);
            record[Field.LogShare] = (float)Math.Log(edge.Rate * Timeline.TickLength / proposalRate);
            record[Field.Tilt] = (float)Math.Clamp(edge.Tilt * peak * Study.Settings.Epsilon, -1e30, 1e30);
            record[Field.Entropy] = (float)(edge.Entropy * peak / EntropyUnit);
            record[Field.Target] = BitConverter.Int32BitsToSingle(Handles[edge.Target]);
            record[Field.Rate] = rates[edge.Target];
            for (int channel = 0; channel < channels.Length; channel++)
            {
                record[Field.Observed + channel] = (float)(channels[channel][edge.Target] / ChannelUnits[channel]);
            }

            entries[edge.Target] = slot;
        }

        return entries;
    }
}
