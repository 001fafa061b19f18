using FastTrr.Input;

namespace FastTrr;

/// <summary>How to estimate responses from recorded trajectories.</summary>
public sealed record AnalysisSettings
{
    /// <summary>Higher orders are given only when they are asked for.</summary>
    private const int HighestUnasked = 6;

    private readonly IReadOnlyList<Estimator> estimators = RunSettings.DefaultEstimators;

    /// <summary>The inverse temperature, in the inverse of the unit of V.</summary>
    public double Beta { get; init; } = 1;

    /// <summary>The highest n of χₙ. By default, every order up to 6 that the setups support.</summary>
    public int? Order { get; init; }

    /// <summary>The accuracy of the finite differences, 2 or 4, as far as the setups allow it.</summary>
    public int Accuracy { get; init; } = 2;

    /// <summary><see cref="Estimator.Trr"/>, <see cref="Estimator.Conventional"/> or both.</summary>
    public IReadOnlyList<Estimator> Estimators
    {
        get => estimators;
        init => estimators = [.. value.Distinct().Order()];
    }

    /// <summary>Whether <see cref="Estimator.Trr"/> measures O from its mean at the start, or as given.</summary>
    public bool Centre { get; init; } = true;

    /// <summary>The values of ε to use. By default, each response uses those that give the smallest error.</summary>
    public IReadOnlyList<double>? Setups { get; init; }

    /// <summary>The recorded time at which the protocol starts. By default 0; with windows, the first time.</summary>
    public double? Start { get; init; }

    /// <summary>The last output time, counted from the start. By default, the last recorded one.</summary>
    public double? End { get; init; }

    /// <summary>Report only at this many equal intervals. S′ still uses every recorded time.</summary>
    public int? Intervals { get; init; }

    /// <summary>Cut long equilibrium traces into overlapping windows of this duration, which gives χ₁.</summary>
    public double? Window { get; init; }

    /// <summary>The windows that start within the length of one. For χ₁(t), more would add almost nothing.</summary>
    internal int Overlap { get; init; } = 16;

    internal int HighestOrder => Order ?? HighestUnasked;

    /// <summary>Whether V is used at all.</summary>
    internal bool UsesPotential => Estimators.Contains(Estimator.Trr);

    internal void Check()
    {
        Require.InverseTemperature("data.beta", Beta);
        RunSettings.CheckEstimation(HighestOrder, Accuracy, Estimators);
        Require.Positive(StudyKeys.End, End);
        Require.Positive("data.window", Window);
        Require.Count(StudyKeys.Intervals, Intervals ?? 1, Limits.Intervals);
        if (Estimators.Contains(Estimator.PathWeight))
        {
            throw InputException.At(
                "run.estimators",
                $"path_weight needs the model's rates, which recorded data do not have");
        }

        if (Setups is not null && (Setups.Count == 0 || !Setups.All(double.IsFinite)))
        {
            throw InputException.At("run.setups", $"must list one finite value of ε or more");
        }

        if (!double.IsFinite(Start ?? 0))
        {
            throw InputException.At("data.start", $"must be finite");
        }

        if (Intervals is not null && End is null && Window is null)
        {
            throw InputException.At(StudyKeys.Intervals, $"needs run.end as well");
        }

        if (Window is not null && End is not null && End != Window)
        {
            throw InputException.At(StudyKeys.End, $"is set by data.window; leave it out");
        }
    }
}
