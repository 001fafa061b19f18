using System.Numerics;
using FastTrr.Estimation;
using FastTrr.Input;

namespace FastTrr;

/// <summary>
/// One estimate of χₙ⁽ᵏ⁾(ω). Under h = cos ωt the response settles into χₙ(t) = Re Σ χₙ⁽ᵏ⁾ e^(−ikωt), with
/// k = n, n − 2, … So a lag gives χ₁⁽¹⁾ a positive imaginary part.
/// </summary>
public sealed class Harmonic
{
    /// <summary>Both parts of an error that is not known.</summary>
    internal static readonly Complex Unknown = new(double.NaN, double.NaN);

    internal Harmonic(string observable, Estimator estimator, int order, int multiple, double omega)
    {
        Observable = observable;
        Estimator = estimator;
        Order = order;
        Multiple = multiple;
        Omega = omega;
    }

    /// <summary>The observable's name.</summary>
    public string Observable { get; }

    /// <summary>How the value was found.</summary>
    public Estimator Estimator { get; }

    /// <summary>n.</summary>
    public int Order { get; }

    /// <summary>k: it oscillates at this multiple of ω.</summary>
    public int Multiple { get; }

    /// <summary>The angular frequency of the drive.</summary>
    public double Omega { get; }

    /// <summary>The estimate.</summary>
    public Complex Value { get; internal init; }

    /// <summary>
    /// The standard errors of its real and its imaginary part. NaN if it is exact, or they are unknown.
    /// </summary>
    public Complex StandardError { get; internal init; } = Unknown;

    /// <summary>Whether the estimate rests on so few events that its errors may be too small.</summary>
    public bool FewEvents { get; internal init; }

    /// <summary>The true value, if the model could be solved quickly.</summary>
    public Complex? Exact { get; internal init; }

    /// <summary>The spacing of the setups. For recorded data, the smallest amplitude of εh that is used.</summary>
    public double Epsilon { get; internal init; }

    /// <summary>N. For recorded data, the trajectories in the smallest setup that is used.</summary>
    public long Samples { get; internal init; }

    /// <summary>Such as "trr χ₃⁽¹⁾ of X", for messages.</summary>
    internal string Label =>
        $"{Keyword.Of(Estimator)} {Notation.Chi(Order, Multiple)} of {Spelling.Printable(Observable)}";
}
