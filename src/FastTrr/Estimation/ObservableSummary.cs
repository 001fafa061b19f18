namespace FastTrr.Estimation;

/// <summary>All that the estimators need to know of an observable before any sample is taken.</summary>
/// <param name="Name">The name under which its results appear.</param>
/// <param name="Mean">Its mean in equilibrium.</param>
/// <param name="Spread">Its standard deviation in equilibrium.</param>
internal sealed record ObservableSummary(string Name, double Mean, double Spread)
{
    /// <summary>A mean of more standard deviations than this is removed unasked.</summary>
    private const double LargeOffset = 10;

    /// <summary>What is subtracted from it.</summary>
    /// <param name="centre">Whether to measure it from its mean. If null, only where the mean is large.</param>
    public double Offset(bool? centre)
    {
        bool isCentred = centre ?? Math.Abs(Mean) > LargeOffset * Spread;
        return isCentred ? Mean : 0;
    }
}
