using System.Runtime.CompilerServices;
using FastTrr.Input;
using Stages = System.Runtime.Intrinsics.Vector512<double>;

namespace FastTrr.Exact;

/// <summary>
/// The master equation for probabilities that are power series in some z. Both hierarchies of
/// docs/method.md have this form: z = ε gives the responses, and z that counts S′ gives the moments.
/// </summary>
/// <remarks>
/// Each link's net flux is formed once and given to both of its ends. Rounding then only disturbs
/// that link's own balance, which relaxes as fast as the link is, so stiff networks keep their precision.
/// </remarks>
internal sealed class Hierarchy
{
    private readonly ExactProblem problem;
    private readonly double epsilon;
    private readonly Exponents[] exponentsOfLinks;

    /// <summary>Each edge's rate under the present <see cref="drive"/>.</summary>
    private readonly Stages[] rates;
    private Stages drive;

    private Hierarchy(ExactProblem problem, double epsilon, Func<Edge, Edge, Exponents> exponentsOf)
    {
        this.problem = problem;
        this.epsilon = epsilon;
        Powers = problem.Settings.Order + 1;
        Unit = problem.LargestKick > 0 ? problem.LargestKick : 1;
        rates = [.. Edges.Select(edge => Stages.One * edge.Rate)];
        exponentsOfLinks = new Exponents[Links.Length];
        for (int link = 0; link < Links.Length; link++)
        {
            exponentsOfLinks[link] = exponentsOf(Edges[Adjacency.Forward(link)], Edges[Adjacency.Backward(link)]);
        }
    }

    /// <summary>The number of coefficients in each state's series, from z⁰ on.</summary>
    public int Powers { get; }

    /// <summary>The number of coefficients in all. Coefficient m of a state lies at state · Powers + m.</summary>
    public int Length => problem.Equation.States * Powers;

    /// <summary>The largest change of a log rate, at the protocol's peak.</summary>
    public double Strength => Math.Abs(epsilon) * problem.LargestKick;

    /// <summary>Whether links create or destroy what they carry, so that rounding adds up with every jump.</summary>
    public bool CountsJumps { get; private init; }

    /// <summary>
    /// Each edge's rate as a series in z·h, which then takes the place of the exponents. Null where those suffice.
    /// </summary>
    private double[][]? RateSeries { get; init; }

    /// <summary>Coefficient m is stored in units of this to the power m.</summary>
    private double Unit { get; }

    private Link[] Links => problem.Equation.Links;

    private Edge[] Edges => problem.Equation.Edges;

    /// <summary>Coefficient n is the n-th order change of the probabilities.</summary>
    public static Hierarchy ForResponses(ExactProblem problem)
    {
        static Exponents Tilts(Edge forward, Edge backward) => new(forward.Tilt, backward.Tilt, Leaving: 0);

        var equation = problem.Equation;
        if (equation.Law == RateLaw.Exponential)
        {
            return new Hierarchy(problem, epsilon: 0, Tilts);
        }

        var edges = Enumerable.Range(0, equation.Edges.Length);
        double[][] series = [.. edges.Select(edge => equation.RateSeries(edge, problem.Settings.Order))];
        return new Hierarchy(problem, epsilon: 0, (_, _) => default) { RateSeries = series };
    }

    /// <summary>Coefficient m is ⟨S′^m; in this state⟩ / m! in the setup at <paramref name="epsilon"/>.</summary>
    public static Hierarchy ForMoments(ExactProblem problem, double epsilon)
    {
        // The two directions have opposite w, so the flux out of the first state is the flux into the second
        // with the backward edge's factor.
        static Exponents Entropies(Edge forward, Edge backward) =>
            new(forward.Entropy, Backward: 0, Leaving: backward.Entropy);

        return new Hierarchy(problem, epsilon, Entropies) { CountsJumps = true };
    }

    /// <summary>The series at t = 0: the equilibrium, with no higher powers.</summary>
    public double[] InitialSeries()
    {
        double[] series = new double[Length];
        for (int state = 0; state < problem.Equation.States; state++)
        {
            series[state * Powers] = problem.Equation.Equilibrium[state];
        }

        return series;
    }

    /// <summary>The sum of a function of the state over one coefficient of the series, in ordinary units.</summary>
    public double Average(double[] function, double[] series, int power)
    {
        double sum = 0;
        for (int state = 0; state < function.Length; state++)
        {
            sum += function[state] * series[state * Powers + power];
        }

        return sum * Math.Pow(Unit, power);
    }

    /// <summary>An edge's rate in this setup under the drive h.</summary>
    public double Rate(int edge, double h) => problem.Equation.Rate(edge, epsilon * h);

    /// <summary>Sets h for each of the eight stages that <see cref="Derive"/> treats at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetDrive(Stages h)
    {
        bool ratesChange = epsilon != 0 && h != drive;
        drive = h;
        if (ratesChange)
        {
            problem.Equation.Law.FillRates(Edges, epsilon, h, rates);
        }
    }

    /// <summary>The time derivative of the series, which lie state by state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derive(ReadOnlySpan<Stages> series, Span<Stages> derivative)
    {
        Span<Stages> flux = stackalloc Stages[Limits.Order + 1];
        flux = flux[..Powers];
        derivative.Clear();
        var links = Links;
        var h = drive / Unit;
        for (int link = 0; link < links.Length; link++)
        {
            int from = links[link].From * Powers;
            int to = links[link].To * Powers;
            var exponents = exponentsOfLinks[link];
            for (int m = 0; m < flux.Length; m++)
            {
                var forward = Carried(Adjacency.Forward(link), series[from..], m, h, exponents.Forward);
                var backward = Carried(Adjacency.Backward(link), series[to..], m, h, exponents.Backward);
                flux[m] = forward - backward;
                derivative[to + m] += flux[m];
                derivative[from + m] -= Weighted(flux, m, h, exponents.Leaving);
            }
        }
    }

    /// <summary>Coefficient m of what an edge carries off from the series of the state that it leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stages Carried(int edge, ReadOnlySpan<Stages> series, int m, Stages h, double exponent)
    {
        if (RateSeries is null)
        {
            return rates[edge] * Weighted(series, m, h, exponent);
        }

        double[] rate = RateSeries[edge];
        var sum = series[0] * rate[m];
        for (int k = 1; k <= m; k++)
        {
            sum = series[k] * rate[m - k] + sum * h;
        }

        return sum;
    }

    /// <summary>Coefficient m of exp(z h x) times a series, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Stages Weighted(ReadOnlySpan<Stages> series, int m, Stages h, double x)
    {
        if (x == 0)
        {
            return series[m];
        }

        var sum = series[0];
        for (int k = 1; k <= m; k++)
        {
            sum = series[k] + sum * (h * (x / (m + 1 - k)));
        }

        return sum;
    }

    /// <summary>The x of the three factors exp(z h x) that weight a link's fluxes.</summary>
    /// <param name="Forward">On the forward flux.</param>
    /// <param name="Backward">On the backward flux.</param>
    /// <param name="Leaving">On the net flux, where it leaves the link's first state.</param>
    private readonly record struct Exponents(double Forward, double Backward, double Leaving);
}
