using FastTrr.Estimation;
using FastTrr.Results;

namespace FastTrr;

/// <summary>
/// One estimate of χₙ(t), at the result's <see cref="Result.Times"/>. χₙ is the coefficient of εⁿ, so it includes the
/// 1/n!.
/// </summary>
public sealed class Response
{
    private bool[]? fewEvents;

    internal Response(string observable, Estimator estimator, int order, double[] values, double[] standardErrors)
    {
        Observable = observable;
        Estimator = estimator;
        Order = order;
        Values = values;
        StandardErrors = standardErrors;
        Scarcities = new Scarcity[values.Length];
    }

    /// <summary>The observable's name.</summary>
    public string Observable { get; }

    /// <summary>How the values were found.</summary>
    public Estimator Estimator { get; }

    /// <summary>n.</summary>
    public int Order { get; }

    /// <summary>The estimates.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Their standard errors, which leave out bias. NaN where there are too few samples to tell.</summary>
    public IReadOnlyList<double> StandardErrors { get; }

    /// <summary>At each time, whether the estimate rests on so few events that its error may be too small.</summary>
    public IReadOnlyList<bool> FewEvents => fewEvents ??= [.. Scarcities.Select(scarcity => scarcity != Scarcity.None)];

    /// <summary>The true χₙ, if the model could be solved quickly.</summary>
    public IReadOnlyList<double>? Exact { get; internal init; }

    /// <summary>
    /// What this estimator tends to as N → ∞, at its ε and time step, if the model could be solved quickly.
    /// </summary>
    public IReadOnlyList<double>? Expected { get; internal init; }

    /// <summary>
    /// The spacing of the setups. For recorded data, the smallest |ε| other than 0 that this estimate uses.
    /// </summary>
    public double Epsilon { get; internal init; }

    /// <summary>N. For recorded data, the trajectories in the smallest setup that this estimate uses.</summary>
    public long Samples { get; internal init; }

    /// <summary>The reasons behind <see cref="FewEvents"/>.</summary>
    internal IReadOnlyList<Scarcity> Scarcities { get; init; }

    /// <summary>Whether too few samples contributed for the error bars to be trusted at any time.</summary>
    internal bool IsStarved { get; init; }

    /// <summary>Such as "trr χ₃ of X", for messages.</summary>
    internal string Label => Notation.Label(Estimator, Order, Observable);

    /// <summary>χ with the order as its subscript.</summary>
    internal static string Symbol(int order) => Notation.Chi(order);
}
