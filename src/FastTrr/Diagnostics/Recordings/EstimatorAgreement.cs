using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Tests that the two estimators give one χ₁.
/// Only trr depends on h and V, so this catches a protocol that is not the one applied.
/// </summary>
internal sealed class EstimatorAgreement : ICheck<RecordedData>
{
    /// <summary>The share of the peak by which a finite ε may well set the two apart.</summary>
    private const double RoomForBias = 0.1;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        IEnumerable<Response> Linear(Estimator estimator) =>
            evidence.Responses.Where(response => response.Estimator == estimator && response.Order == 1);

        var disagreements =
            from trr in Linear(Estimator.Trr)
            join conventional in Linear(Estimator.Conventional) on trr.Observable equals conventional.Observable
            from finding in Disagreements(evidence, trr, conventional)
            select finding;
        return disagreements.Take(1);
    }

    private static IEnumerable<Finding> Disagreements(RecordedData data, Response trr, Response conventional)
    {
        double allowedBias = RoomForBias * conventional.Values.Max(Math.Abs);
        double threshold = Combination.Threshold(data.Setups);
        foreach (int timeIndex in data.LatestTimesFirst)
        {
            double gap = Math.Abs(trr.Values[timeIndex] - conventional.Values[timeIndex]);
            double allowedNoise = threshold * (trr.StandardErrors[timeIndex] + conventional.StandardErrors[timeIndex]);
            if (gap > Math.Max(allowedBias, allowedNoise))
            {
                yield return new Finding(
                    Invariant($"The estimators disagree: at t = {data.Plan.Times[timeIndex]:g4}, {trr.Label} is ")
                    + Invariant($"{trr.Values[timeIndex]:g3} ")
                    + Invariant($"but conventional gives {conventional.Values[timeIndex]:g3}."),
                    Remedy: "Check the protocol, V and the values of ε, or record at a smaller ε.");
            }
        }
    }
}
