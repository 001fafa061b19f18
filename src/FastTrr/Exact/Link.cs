namespace FastTrr.Exact;

/// <summary>A transition between numbered states.</summary>
/// <param name="From">The state at one end.</param>
/// <param name="To">The state at the other.</param>
/// <param name="Rate">The rate from the first to the second.</param>
/// <param name="Reverse">The rate back.</param>
internal readonly record struct Link(int From, int To, double Rate, double Reverse)
{
    /// <summary>log(π(To) / π(From)), if detailed balance holds.</summary>
    public double LogRatio => Math.Log(Rate) - Math.Log(Reverse);

    /// <summary>The state at the other end.</summary>
    public int Opposite(int state) => state == From ? To : From;
}
