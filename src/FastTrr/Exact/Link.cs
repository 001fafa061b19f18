namespace FastTrr.Exact;

/// <summary>A transition between numbered states.</summary>
internal readonly record struct Link(int From, int To, double Rate, double Reverse)
{
    /// <summary>log(π(To) / π(From)), if detailed balance holds.</summary>
    public double LogRatio => Math.Log(Rate) - Math.Log(Reverse);

    public int Opposite(int state) => state == From ? To : From;
}
