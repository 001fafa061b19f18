using FastTrr.Input;
using FastTrr.Recorded;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace FastTrr.Diagnostics;

/// <summary>Tests that correct data must pass, and that an experimenter's usual mistakes fail.</summary>
internal sealed class DataChecks(RecordedSums sums, SetupAverages[] setups, IReadOnlyList<string> observables, double[] times)
{
    /// <summary>The chance of a false alarm in one comparison. There are some hundreds, strongly correlated.</summary>
    private const double FalseAlarm = 1e-5;

    /// <summary>⟨exp(−εS′)⟩ = 1 in every setup. Summing the setups adds their signals, and cancels noise that they share.</summary>
    public string? Fluctuations()
    {
        SetupAverages[] driven = [.. setups.Where(setup => setup.Epsilon != 0)];
        foreach (var group in driven.Select(setup => (SetupAverages[])[setup]).Append(driven).Where(group => group.Length > 0))
        {
            double threshold = Threshold(group);
            for (int time = times.Length - 1; time > 0; time--)
            {
                var (mean, error) = Combine([.. group.Select(setup => (setup, 1.0 / group.Length))], time, sums.Fluctuation);

                // A grossly wrong scale leaves one trajectory in charge of both the mean and its error.
                if (Math.Abs(mean - 1) > threshold * error + 1e-9 || mean is not (> 0.01 and < 100))
                {
                    string where = group is [var only] ? Invariant($"for ε = {only.Epsilon:g6}") : "over the driven setups";
                    return Invariant($"⟨exp(−εS′)⟩ is {mean:g5} ± {error:g2} {where} at t = {times[time]:g4}, but must be 1. Check β, the units and the sign of V (the energy is U − εhV), the values of ε, and that the system starts in equilibrium.");
                }
            }
        }

        return null;
    }

    /// <summary>All setups start from one equilibrium.</summary>
    public string? Starts()
    {
        var largest = setups.MaxBy(setup => setup.Trajectories)!;
        (string Name, int At)[] quantities = [("V", sums.Potential), ("V²", sums.PotentialSquared), .. observables.Select((name, i) => (Spelling.Printable(name), sums.Moment(i, 0)))];
        return (
            from setup in setups
            where setup != largest
            let threshold = Threshold([setup, largest])
            from quantity in quantities
            let difference = Combine([(setup, 1), (largest, -1)], 0, quantity.At)
            where Math.Abs(difference.Mean) > threshold * difference.Error + 1e-9 * Math.Abs(largest.Mean(0, quantity.At))
            select Invariant($"The setups start from different distributions: at t = 0, ⟨{quantity.Name}⟩ differs by {difference.Mean:g3} ± {difference.Error:g2} between ε = {setup.Epsilon:g6} and ε = {largest.Epsilon:g6}. Each must start in the unperturbed equilibrium.")).FirstOrDefault();
    }

    /// <summary>The two estimators give one χ₁. Only trr depends on h and V, so this catches a protocol that is not the one applied.</summary>
    public string? Agreement(IReadOnlyList<Response> responses) => (
        from trr in responses
        join conventional in responses on trr.Observable equals conventional.Observable
        where (trr.Estimator, trr.Order, conventional.Estimator, conventional.Order) == (Estimator.Trr, 1, Estimator.Conventional, 1)
        let roomForBias = 0.1 * conventional.Values.Max(Math.Abs)
        let threshold = Threshold(setups)
        from time in Enumerable.Range(1, times.Length - 1).Reverse()
        where Math.Abs(trr.Values[time] - conventional.Values[time]) > Math.Max(roomForBias, threshold * (trr.StandardErrors[time] + conventional.StandardErrors[time]))
        select Invariant($"The estimators disagree: at t = {times[time]:g4}, {trr.Label} is {trr.Values[time]:g3} but conventional gives {conventional.Values[time]:g3}. Check the protocol, V and the values of ε, or record at a smaller ε.")).FirstOrDefault();

    /// <summary>Consecutive blocks of one trace are uncorrelated, if they are longer than the system remembers.</summary>
    public string? Memory()
    {
        var (trace, blocks) = (setups[0], setups[0].Filled);
        double Correlation(int time, int quantity) =>
            blocks.Skip(1).Sum(block => trace.Influence(block, time, quantity) * trace.Influence(block - 1, time, quantity))
            / blocks.Sum(block => Math.Pow(trace.Influence(block, time, quantity), 2));
        bool correlated = Enumerable.Range(0, observables.Count).Any(i =>
            Math.Max(Correlation(0, sums.Moment(i, 0)), Correlation(times.Length - 1, sums.Moment(i, 1))) > 3 / Math.Sqrt(blocks.Length));
        return correlated ? "The trace is short for how long the system remembers, or it drifts, so the error bars may be too small. Record a longer trace." : null;
    }

    private static double Threshold(SetupAverages[] group) =>
        group.Min(setup => setup.Filled.Length) - 1 is >= 4 and int freedom ? -StudentT.InvCDF(0, 1, freedom, FalseAlarm / 2) : double.PositiveInfinity;

    private static (double Mean, double Error) Combine((SetupAverages Setup, double Weight)[] terms, int time, int quantity)
    {
        double variance = 0;
        for (int block = 0; block < RecordedSums.MostBlocks; block++)
        {
            double influence = 0;
            foreach (var (setup, weight) in terms)
            {
                influence += weight * setup.Influence(block, time, quantity);
            }

            variance += influence * influence;
        }

        return (terms.Sum(term => term.Weight * term.Setup.Mean(time, quantity)), Math.Sqrt(variance));
    }
}
