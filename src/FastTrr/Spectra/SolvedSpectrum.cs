using FastTrr.Exact;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>The true harmonics of a study, by linear solves.</summary>
internal sealed class SolvedSpectrum(SpectrumStudy study, CancellationToken cancellation)
{
    /// <summary>So many frequencies in a decade make a smooth line.</summary>
    private const double SmoothDensity = 12;

    private const int MostInCurves = 400;

    /// <summary>The fastest rate times the slowest time. Beyond it, rounding may reach the fourth digit.</summary>
    private const double SafeStiffness = 1e12;

    /// <summary>What the lines of a figure may cost.</summary>
    private static readonly TimeSpan CurveBudget = TimeSpan.FromSeconds(2);

    /// <summary>Is told the number of frequencies that are finished.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>Harmonics that an earlier, interrupted solution has found.</summary>
    public IReadOnlyList<Harmonic> Finished { get; init; } = [];

    /// <summary>If it is cancelled, the frequencies that were finished.</summary>
    public Spectrum Solve()
    {
        var solver = new HarmonicSolver(study.Pose(study.Omegas[^1]), cancellation);
        Finding[] findings = [.. study.Study.Check(), .. CheckStiffness(solver)];
        double[] missing = [.. study.Omegas.Except(Finished.Select(harmonic => harmonic.Omega))];
        List<Harmonic> harmonics = [.. Finished];
        int left = missing.Length;
        try
        {
            foreach (var (omega, exact) in missing.Zip(solver.At(missing)))
            {
                harmonics.AddRange(Rows(omega, exact));
                left--;
                Progress?.Report(study.Omegas.Length - left);
            }
        }
        catch (OperationCanceledException) when (harmonics.Count > 0)
        {
            // What is finished is kept.
        }

        return new Spectrum(harmonics)
        {
            Study = study.Study,
            IsPartial = left > 0,
            ExactCurves = Curves(),
            Warnings = Finding.Warnings(findings),
        };
    }

    /// <summary>The harmonics at enough frequencies for smooth lines. None if that is needless or slow.</summary>
    public Harmonic[] Curves()
    {
        double[] own = study.Omegas;
        var gapsInDecades = own.Zip(own.Skip(1), (low, high) => Math.Log10(high / low));
        if (gapsInDecades.All(gap => gap <= 1 / SmoothDensity))
        {
            return [];
        }

        double count = Math.Clamp(2 * SmoothDensity * Math.Log10(own[^1] / own[0]), SmoothDensity, MostInCurves);
        double[] omegas = Frequencies.Logarithmic(own[0], own[^1], (int)count);
        var (solutions, _) = Within(CurveBudget, omegas);
        return solutions is null ? [] : [.. omegas.Zip(solutions, Rows).SelectMany(rows => rows)];
    }

    /// <summary>The solutions at some rising frequencies, or why they were not found in the time allowed.</summary>
    public (ExactHarmonics[]? Solutions, string? WhyMissing) Within(TimeSpan budget, double[] omegas)
    {
        ExactHarmonics[]? found = null;
        void Find(CancellationToken token) => found = [.. new HarmonicSolver(study.Pose(omegas[^1]), token).At(omegas)];

        string? whyMissing = SolverBudget.Try(budget, Find, cancellation);
        return (whyMissing is null ? found : null, whyMissing);
    }

    private static IEnumerable<Finding> CheckStiffness(HarmonicSolver solver)
    {
        double stiffness = solver.FastestRate * solver.RelaxationTime();
        if (stiffness > SafeStiffness)
        {
            yield return new Finding(
                Invariant($"The fastest rate is {stiffness:0e0} times the slowest relaxation, so rounding may spoil ")
                + "the orders above the first.",
                Remedy: "Bring the rates closer together, or lower the barriers.");
        }
    }

    private IEnumerable<Harmonic> Rows(double omega, ExactHarmonics exact) =>
        from observable in study.Study.System.Observables.Index()
        from order in Enumerable.Range(1, study.Settings.Order)
        from multiple in ExactHarmonics.Of(order)
        let value = exact[observable.Index, order, multiple]
        select new Harmonic(observable.Item.Name, Estimator.Exact, order, multiple, omega)
        {
            Value = value,
            Exact = value,
            Epsilon = study.Settings.Epsilon,
        };
}
