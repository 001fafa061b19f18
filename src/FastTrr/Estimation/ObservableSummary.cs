namespace FastTrr.Estimation;

/// <summary>All that the estimators need to know of an observable before any sample is taken.</summary>
/// <param name="Name">The name under which its results appear.</param>
/// <param name="Mean">Its mean in equilibrium.</param>
/// <param name="Spread">Its standard deviation in equilibrium.</param>
internal sealed record ObservableSummary(string Name, double Mean, double Spread);
