using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector512<double>;

namespace FastTrr.Exact;

/// <summary>
/// Glauber's rate under the drive, k / (k + k′ exp(−ε h w)). The rate back, k′, equals 1 − k,
/// but keeps its precision where k is close to 1.
/// </summary>
internal sealed class GlauberLaw : RateLaw
{
    public override double Rate(Edge[] edges, int edge, double push)
    {
        double rate = edges[edge].Rate;
        return rate / (rate + RateBack(edges, edge) * Math.Exp(-push * edges[edge].Entropy));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillRates(Edge[] edges, double epsilon, Stages h, Span<Stages> rates)
    {
        for (int edge = 0; edge < edges.Length; edge++)
        {
            var rate = Vector512.Create(edges[edge].Rate);
            rates[edge] = rate / (rate + RateBack(edges, edge) * Vector512.Exp(h * (-epsilon * edges[edge].Entropy)));
        }
    }

    /// <summary>The rate r obeys r′ = w r (1 − r), which gives each coefficient from those before it.</summary>
    public override void Expand(Edge[] edges, int edge, Span<double> coefficients)
    {
        coefficients[0] = edges[edge].Rate;
        for (int n = 0; n + 1 < coefficients.Length; n++)
        {
            double product = coefficients[n] * RateBack(edges, edge);
            for (int k = 0; k < n; k++)
            {
                product -= coefficients[k] * coefficients[n - k];
            }

            coefficients[n + 1] = edges[edge].Entropy * product / (n + 1);
        }
    }

    private static double RateBack(Edge[] edges, int edge) => edges[Adjacency.Reverse(edge)].Rate;
}
