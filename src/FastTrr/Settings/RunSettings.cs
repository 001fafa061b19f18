using FastTrr.Input;

namespace FastTrr;

/// <summary>What to estimate, and from how many samples: a study file's <c>[run]</c> table.</summary>
public sealed record RunSettings
{
    internal static readonly IReadOnlyList<Estimator> DefaultEstimators = [Estimator.Trr, Estimator.Conventional];

    private readonly IReadOnlyList<Estimator> estimators = DefaultEstimators;

    /// <summary>The last output time.</summary>
    public required double End { get; init; }

    /// <summary>The number of equal intervals between the output times, which run from 0 to the end.</summary>
    public int Intervals { get; init; } = 100;

    /// <summary>The highest n of χₙ.</summary>
    public int Order { get; init; } = 3;

    /// <summary>The spacing ε of the setups.</summary>
    public double Epsilon { get; init; } = 0.1;

    /// <summary>The power of ε with which the bias of the finite differences falls: 2 or 4.</summary>
    public int Accuracy { get; init; } = 2;

    /// <summary>The number of samples N, each one trajectory in every setup.</summary>
    public long Samples { get; init; } = 10_000_000;

    /// <summary>The seed of all random numbers.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>The estimators to report. Only the setups that they need are simulated.</summary>
    public IReadOnlyList<Estimator> Estimators
    {
        get => estimators;
        init => estimators = [.. value.Distinct().Order()];
    }

    /// <summary>
    /// Whether <see cref="Estimator.Trr"/> measures O from its equilibrium mean, or as given. By default it does;
    /// in a jump network, only if that mean is more than 10 standard deviations from zero.
    /// </summary>
    public bool? Centre { get; init; }

    /// <summary>Whether the setups share their random numbers.</summary>
    public Coupling Coupling { get; init; }

    /// <summary>
    /// A fixed time step that divides the output interval. By default a Langevin system chooses one, and the others run
    /// in continuous time.
    /// </summary>
    public double? TimeStep { get; init; }

    /// <summary>The time to equilibrate, for a system whose starts come from chains. By default it is chosen.</summary>
    public double? BurnIn { get; init; }

    /// <summary>Stop once every standard error is below this. <see cref="Samples"/> is then the cap.</summary>
    public double? TargetError { get; init; }

    /// <summary>The output times.</summary>
    internal double[] Times => [.. Enumerable.Range(0, Intervals + 1).Select(TimeAt)];

    /// <summary>Checks the settings that studies and experiments share.</summary>
    internal static void CheckEstimation(int order, int accuracy, IReadOnlyList<Estimator> estimators)
    {
        Require.Count("run.order", order, Limits.Order);
        if (accuracy is not (2 or 4))
        {
            throw InputException.At("run.accuracy", $"must be 2 or 4, but is {accuracy}");
        }

        if (estimators.Count == 0 || !estimators.All(CanBeChosen))
        {
            throw InputException.At("run.estimators", $"choose one or more of trr, conventional and path_weight");
        }
    }

    internal void Check()
    {
        Require.Positive(StudyKeys.End, End);
        Require.Count(StudyKeys.Intervals, Intervals, Limits.Intervals);
        CheckEstimation(Order, Accuracy, Estimators);
        Require.Positive(StudyKeys.Epsilon, Epsilon);
        Require.Count("run.samples", Samples, Limits.Samples);
        Require.Positive("run.time_step", TimeStep);
        Require.Positive(StudyKeys.BurnIn, BurnIn);
        Require.Positive("run.target_error", TargetError);

        // Differences of order n divide by εⁿ, and their errors square that.
        if (Math.Pow(Epsilon, Order) is < 1e-100 or > 1e100)
        {
            throw InputException.At(StudyKeys.Epsilon, $"{Epsilon} is too extreme for differences of order {Order}");
        }
    }

    private static bool CanBeChosen(Estimator estimator) =>
        estimator is Estimator.Trr or Estimator.Conventional or Estimator.PathWeight;

    /// <summary>The last time is the end itself, whatever the rounding.</summary>
    private double TimeAt(int index) => index == Intervals ? End : index * End / Intervals;
}
