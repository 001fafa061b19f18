namespace FastTrr;

/// <summary>The correlation ⟨S′^m O(t)⟩ in one setup, at the result's <see cref="Result.Times"/>.</summary>
public sealed class Moment
{
    internal Moment(
        string observable,
        double epsilon,
        int power,
        IReadOnlyList<double> means,
        IReadOnlyList<double> standardErrors,
        long samples)
    {
        Observable = observable;
        Epsilon = epsilon;
        Power = power;
        Means = means;
        StandardErrors = standardErrors;
        Samples = samples;
    }

    /// <summary>The observable's name.</summary>
    public string Observable { get; }

    /// <summary>The setup's ε.</summary>
    public double Epsilon { get; }

    /// <summary>m.</summary>
    public int Power { get; }

    /// <summary>The averages.</summary>
    public IReadOnlyList<double> Means { get; }

    /// <summary>Their standard errors, or NaN. Moments are correlated, so these errors cannot be combined.</summary>
    public IReadOnlyList<double> StandardErrors { get; }

    /// <summary>The number of trajectories in the setup.</summary>
    public long Samples { get; }
}
