using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Stages = System.Runtime.Intrinsics.Vector512<double>;

namespace FastTrr.Exact;

/// <summary>How the drive changes the rates of a master equation's edges.</summary>
internal abstract class RateLaw
{
    /// <summary>k · exp(ε h a), with each edge's own <see cref="Edge.Rate"/> and <see cref="Edge.Tilt"/>.</summary>
    public static RateLaw Exponential { get; } = new ExponentialLaw();

    /// <summary>An edge's rate at a finite εh.</summary>
    public abstract double Rate(Edge[] edges, int edge, double push);

    /// <summary>Every edge's rate, for eight values of h at once.</summary>
    public abstract void FillRates(Edge[] edges, double epsilon, Stages h, Span<Stages> rates);

    /// <summary>An edge's rate as a power series in εh: as many coefficients as there is room for, from k on.</summary>
    public abstract void Expand(Edge[] edges, int edge, Span<double> coefficients);

    /// <summary>The law of jump networks and grids.</summary>
    private sealed class ExponentialLaw : RateLaw
    {
        public override double Rate(Edge[] edges, int edge, double push) =>
            edges[edge].Rate * Math.Exp(push * edges[edge].Tilt);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void FillRates(Edge[] edges, double epsilon, Stages h, Span<Stages> rates)
        {
            for (int edge = 0; edge < edges.Length; edge++)
            {
                rates[edge] = edges[edge].Rate * Vector512.Exp(h * (epsilon * edges[edge].Tilt));
            }
        }

        public override void Expand(Edge[] edges, int edge, Span<double> coefficients)
        {
            coefficients[0] = edges[edge].Rate;
            for (int n = 1; n < coefficients.Length; n++)
            {
                coefficients[n] = coefficients[n - 1] * edges[edge].Tilt / n;
            }
        }
    }
}
