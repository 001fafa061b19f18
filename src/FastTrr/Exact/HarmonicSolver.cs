using System.Runtime.Intrinsics;
using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>Solves the master equation under h = cos ωt for its periodic state, order by order.</summary>
/// <remarks>
/// The n-th order change of the probabilities is Σ pₙₖ e^(−ikωt) over k from −n to n, where the amplitude at −k is
/// the conjugate of that at k. Each takes one solve of (−ikω − Q)pₙₖ = what the drive makes of the lower orders.
/// </remarks>
internal sealed class HarmonicSolver
{
    /// <summary>As a share of the fastest rate. Below it, −ikω no longer shows beside the rounding of Q.</summary>
    private const double LowestFrequency = 1e-22;

    private readonly ExactProblem problem;
    private readonly MasterEquation equation;
    private readonly HarmonicSolver? coarser;

    /// <summary>By edge, the Taylor coefficients of its rate in εh.</summary>
    private readonly double[][] rateSeries;

    public HarmonicSolver(ExactProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        equation = problem.Equation;
        coarser = problem.Coarser is null ? null : new HarmonicSolver(problem.Coarser, cancellation);
        rateSeries = [.. Enumerable.Range(0, equation.Edges.Length).Select(edge => equation.RateSeries(edge, Order))];
        Shifted = new ShiftedSolver(equation, cancellation);
        FastestRate = Enumerable.Range(0, equation.States).Max(equation.EscapeRate);
    }

    public double FastestRate { get; }

    private ShiftedSolver Shifted { get; }

    private int Order => problem.Settings.Order;

    /// <summary>The harmonics at each frequency in turn, as soon as they are known.</summary>
    public IEnumerable<ExactHarmonics> At(IEnumerable<double> omegas) =>
        omegas.Chunk(Modes.Count).SelectMany(SolveTogether).Select(parts => new ExactHarmonics(parts));

    /// <summary>About the longest time in which a response relaxes.</summary>
    public double RelaxationTime()
    {
        Modes[] response = new Modes[equation.States];
        AddFluxes(InEquilibrium(), power: 1, response);
        double[] potential = Shifted.RelativeChange(response);
        return SlowModes.LongestTime(equation, Shifted, potential) ?? 1 / FastestRate;
    }

    /// <summary>The weight of e^(−ijωt) in cosᵐ ωt, where m − j is even.</summary>
    private static double WeightInCosine(int power, int j) => Math.ScaleB(
        Series.Factorial(power) / Series.Factorial((power + j) / 2) / Series.Factorial((power - j) / 2), -power);

    private ResponseCurves[] SolveTogether(double[] omegas)
    {
        if (omegas.Min() < LowestFrequency * FastestRate)
        {
            throw InputException.Because(
                $"ω = {omegas.Min()} is too low beside the fastest rate, {FastestRate:g3}; check its unit");
        }

        // A last group that is not full repeats its first frequency.
        var lanes = Vector256.Create([.. omegas.Concat(Enumerable.Repeat(omegas[0], Modes.Count)).Take(Modes.Count)]);
        var amplitudes = Amplitudes(lanes);
        var coarse = coarser?.SolveTogether(omegas);
        var results = new ResponseCurves[omegas.Length];
        for (int lane = 0; lane < results.Length; lane++)
        {
            results[lane] = Averages(amplitudes, lane);
            new Refinement(problem).Apply(results[lane], coarse?[lane]);
        }

        return results;
    }

    private Modes[] InEquilibrium() => [.. equation.Equilibrium.Select(Modes.Of)];

    /// <summary>pₙₖ by n and k ≥ 0, state by state.</summary>
    private Modes[,][] Amplitudes(Vector256<double> omegas)
    {
        Action<Modes[]> SolverOf(int k) => k == 0 ? Shifted.SolveUnshifted : Shifted.For(new(default, -k * omegas));

        Action<Modes[]>[] solvers = [.. Enumerable.Range(0, Order + 1).Select(SolverOf)];
        var amplitudes = new Modes[Order + 1, Order + 1][];
        amplitudes[0, 0] = InEquilibrium();
        for (int n = 1; n <= Order; n++)
        {
            foreach (int k in ExactHarmonics.Of(n))
            {
                amplitudes[n, k] = new Modes[equation.States];
                for (int power = 1; power <= n; power++)
                {
                    AddFluxes(TimesCosine(amplitudes, n - power, power, k), power, amplitudes[n, k]);
                }

                solvers[k](amplitudes[n, k]);
            }
        }

        return amplitudes;
    }

    /// <summary>Harmonic k of a lower order times a power of cos ωt.</summary>
    private Modes[] TimesCosine(Modes[,][] amplitudes, int lowerOrder, int power, int k)
    {
        var product = new Modes[equation.States];
        for (int j = -power; j <= power; j += 2)
        {
            int lower = k - j;
            if (Math.Abs(lower) > lowerOrder)
            {
                continue;
            }

            double weight = WeightInCosine(power, j);
            foreach (var (state, amplitude) in amplitudes[lowerOrder, Math.Abs(lower)].Index())
            {
                product[state] += (lower < 0 ? amplitude.Conjugate : amplitude) * weight;
            }
        }

        return product;
    }

    /// <summary>Adds what flows in and out of each state through one Taylor coefficient of the rates.</summary>
    private void AddFluxes(Modes[] probabilities, int power, Modes[] gains)
    {
        foreach (var (index, link) in equation.Links.Index())
        {
            var forward = probabilities[link.From] * rateSeries[Adjacency.Forward(index)][power];
            var backward = probabilities[link.To] * rateSeries[Adjacency.Backward(index)][power];
            gains[link.To] += forward - backward;
            gains[link.From] -= forward - backward;
        }
    }

    private ResponseCurves Averages(Modes[,][] amplitudes, int lane)
    {
        double[,][] parts = new double[equation.Observables.Count, Order + 1][];
        foreach (var (observable, values) in equation.Observables.Index())
        {
            double[] centred = equation.Centred(values);
            for (int n = 1; n <= Order; n++)
            {
                parts[observable, n] = new double[2 * (Order + 1)];
                foreach (int k in ExactHarmonics.Of(n))
                {
                    // The amplitudes at k and −k make one real oscillation. The steady part has no partner.
                    var mean = amplitudes[n, k].Zip(centred, (p, value) => p * value).Aggregate((a, b) => a + b);
                    parts[observable, n][2 * k] = k == 0 ? mean.Real[lane] : 2 * mean.Real[lane];
                    parts[observable, n][2 * k + 1] = k == 0 ? 0 : 2 * mean.Imaginary[lane];
                }
            }
        }

        return new ResponseCurves(parts);
    }
}
