using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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

    /// <summary>Per link, the exponents x of the factors exp(z h x) on the forward flux, the backward flux, and the net flux where it leaves.</summary>
    private readonly (double Forward, double Backward, double Leaving)[] exponents;
    private readonly Stages[] rates;
    private Stages drive;

    private Hierarchy(ExactProblem problem, double epsilon, Func<Edge, Edge, (double, double, double)> exponentsOf)
    {
        (this.problem, this.epsilon, Powers) = (problem, epsilon, problem.Settings.Order + 1);
        Unit = problem.LargestStep > 0 ? problem.LargestStep : 1;
        exponents = [.. Enumerable.Range(0, Links.Length).Select(i => exponentsOf(problem.Equation.Edges[2 * i], problem.Equation.Edges[2 * i + 1]))];
        rates = [.. problem.Equation.Edges.Select(edge => Stages.One * edge.Rate)];
    }

    public int Powers { get; }

    /// <summary>Coefficient m is stored in units of this to the power m.</summary>
    public double Unit { get; }

    /// <summary>The largest change of a log rate, at the protocol's peak.</summary>
    public double Strength => Math.Abs(epsilon) * problem.LargestStep;

    /// <summary>Whether the links create or destroy what they carry, so that their rounding adds up with every jump.</summary>
    public bool CountsJumps { get; private init; }

    private Link[] Links => problem.Equation.Links;

    /// <summary>Coefficient n is the n-th order change of the probabilities.</summary>
    public static Hierarchy ForResponses(ExactProblem problem) => new(problem, 0, (forward, backward) => (forward.Tilt, backward.Tilt, 0));

    /// <summary>Coefficient m is ⟨S′^m; in this state⟩ / m! in the setup at <paramref name="epsilon"/>.</summary>
    public static Hierarchy ForMoments(ExactProblem problem, double epsilon) =>
        new(problem, epsilon, (forward, backward) => (forward.Entropy, 0, backward.Entropy)) { CountsJumps = true };

    public double Rate(int edge, double h) => problem.Equation.Edges[edge].Rate * Math.Exp(epsilon * h * problem.Equation.Edges[edge].Tilt);

    /// <summary>Sets h for each of the eight stages that <see cref="Derive"/> treats at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetDrive(Stages h)
    {
        for (int edge = 0; edge < rates.Length && epsilon != 0 && h != drive; edge++)
        {
            rates[edge] = problem.Equation.Edges[edge].Rate * Vector512.Exp(h * (epsilon * problem.Equation.Edges[edge].Tilt));
        }

        drive = h;
    }

    /// <summary>The time derivative of the series, which lie state by state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derive(ReadOnlySpan<Stages> series, Span<Stages> derivative)
    {
        Span<Stages> flux = stackalloc Stages[Limits.Order + 1];
        flux = flux[..Powers];
        derivative.Clear();
        var (links, h) = (Links, drive / Unit);
        for (int i = 0; i < links.Length; i++)
        {
            int from = links[i].From * Powers, to = links[i].To * Powers;
            for (int m = 0; m < flux.Length; m++)
            {
                flux[m] = rates[2 * i] * Shifted(series[from..], m, h, exponents[i].Forward) - rates[2 * i + 1] * Shifted(series[to..], m, h, exponents[i].Backward);
                derivative[to + m] += flux[m];
                derivative[from + m] -= Shifted(flux, m, h, exponents[i].Leaving);
            }
        }
    }

    /// <summary>Coefficient m of exp(z h x) times a series, by Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Stages Shifted(ReadOnlySpan<Stages> series, int m, Stages h, double x)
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
}
