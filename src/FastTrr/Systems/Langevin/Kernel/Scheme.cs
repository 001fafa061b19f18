using FastTrr.Programs;
using FastTrr.Simd;

namespace FastTrr.Systems.Langevin.Kernel;

/// <summary>
/// A study at one time step: the step's programs, and the protocol in each step. All threads share it.
/// </summary>
internal sealed unsafe class Scheme
{
    private readonly Pinned<float> protocol;

    public Scheme(LangevinSystem system, Study study, PathRows rows, int stepsPerInterval)
    {
        int steps = stepsPerInterval * study.Settings.Intervals;
        StepsPerInterval = stepsPerInterval;
        TimeStep = study.Settings.End / steps;
        Step = new StepWriter(system, rows, TimeStep, weighsPath: false).Write();
        StepWeighed = study.Plan.WeighsPaths ? new StepWriter(system, rows, TimeStep, weighsPath: true).Write() : Step;

        // One entry of zeros comes first, for the time before the protocol starts.
        protocol = new Pinned<float>(PathRows.ScalarsPerStep * (1 + steps));
        var integral = study.Drive.IntegralOfPower(1);
        for (int step = 0; step < steps; step++)
        {
            double mean = study.Drive.IsConstant
                ? study.Drive.Max
                : (integral.At((step + 1) * TimeStep) - integral.At(step * TimeStep)) / TimeStep;
            float drive = rows.Drive.Stored(mean);
            ProtocolIn(step)[rows.Drive.First] = drive;
            ProtocolIn(step)[rows.DriveChange.First] = drive - ProtocolIn(step - 1)[rows.Drive.First];
        }
    }

    public int StepsPerInterval { get; }

    public double TimeStep { get; }

    public VectorProgram Step { get; }

    /// <summary>The undriven setup's step, with the path weight if there is one.</summary>
    public VectorProgram StepWeighed { get; }

    /// <summary>The scalars of a step. Those of step −1 are zero.</summary>
    public float* ProtocolIn(int step) => protocol.Pointer + PathRows.ScalarsPerStep * (1 + step);
}
