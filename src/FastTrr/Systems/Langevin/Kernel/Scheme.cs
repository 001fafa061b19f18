using System.Runtime.CompilerServices;
using FastTrr.Programs;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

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
        StepWriter Writer(bool weighsPath) => new(system, rows, TimeStep, weighsPath);

        bool driveChanges = !study.Drive.IsConstant;
        Step = Writer(weighsPath: false).WriteStep(driveChanges);
        StepWeighed = study.Plan.WeighsPaths ? Writer(weighsPath: true).WriteStep(driveChanges) : Step;
        Onset = driveChanges ? null : Writer(weighsPath: false).WriteDriveChange();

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

    /// <summary>A constant drive changes only once. This program sees to that, so that no step needs V.</summary>
    public VectorProgram? Onset { get; }

    /// <summary>The scalars of a step. Those of step −1 are zero.</summary>
    [MethodImpl(Inline)]
    public float* ProtocolIn(int step) => protocol.Pointer + PathRows.ScalarsPerStep * (1 + step);
}
