using FastTrr.Diagnostics.Estimates;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Tests that the two estimators give one χ₁, but for what a finite ε explains.
/// Only trr depends on h and V, so this catches a protocol that is not the one applied.
/// </summary>
internal sealed class EstimatorAgreement : ICheck<RecordedData>
{
    /// <summary>The share of the peak by which the spacing of the rows may well set the two apart.</summary>
    private const double RoomForRows = 0.1;

    public IEnumerable<Finding> Check(RecordedData evidence) => evidence.Linear(Estimator.Trr)
        .Zip(evidence.Linear(Estimator.Conventional))
        .SelectMany(pair => Disagreements(evidence, pair.First.Response, pair.Second))
        .Take(1);

    private static IEnumerable<Finding> Disagreements(RecordedData data, Response trr, Estimate estimate)
    {
        var conventional = estimate.Response;
        var setups = estimate.Recipe.Setups.Select(setup => data.Setups[setup]);
        double threshold = FalseAlarms.Threshold(setups, comparisons: data.Moments.Length * data.TimeIndices.Length);
        double room = RoomForRows * conventional.Values.Max(Math.Abs);
        foreach (int timeIndex in data.TimeIndices.Reverse())
        {
            double gap = Math.Abs(trr.Values[timeIndex] - conventional.Values[timeIndex]);
            double noise = threshold * (trr.StandardErrors[timeIndex] + conventional.StandardErrors[timeIndex]);
            bool isSeen = gap > Math.Max(room, noise) && conventional.Scarcities[timeIndex] <= Scarcity.HeavyTail;
            if (isSeen && Unexplained(data, estimate, timeIndex).AtLeast(threshold) > 0)
            {
                yield return new Finding(
                    Invariant($"The estimators disagree: at t = {data.Plan.Times[timeIndex]:g4}, {trr.Label} is ")
                    + Invariant($"{trr.Values[timeIndex]:g3} ")
                    + Invariant($"but conventional gives {conventional.Values[timeIndex]:g3}, ")
                    + "and a finite ε does not explain it.",
                    Remedy: "Check the protocol, V and the values of ε.");
            }
        }
    }

    /// <summary>
    /// Conventional χ₁, less what the flux predicts for it at the same ε. For correct data that is zero at any ε.
    /// Its error includes the rare paths that the prediction needs.
    /// </summary>
    private static Reading Unexplained(RecordedData data, Estimate conventional, int timeIndex)
    {
        var moments = data.Moments[conventional.Curve.Observable];
        var difference = moments.Estimate(conventional.Recipe, timeIndex);
        double ofRarePaths = 0;
        foreach (var (index, weight) in conventional.Recipe.Terms[0].Stencil.Points)
        {
            var setup = data.Setups[index];
            difference -= weight * setup.Epsilon * moments.SecantOfFlux(index, timeIndex);
            ofRarePaths += weight * weight * setup.Mean(timeIndex, data.Layout.Dissipation) / setup.Trajectories;
        }

        double expectedError = moments.Summary.Spread * Math.Sqrt(ofRarePaths);
        return new Reading(difference.Value, Math.Max(difference.Error, expectedError));
    }
}
