using FastTrr.Estimation;
using FastTrr.Programs;
using FastTrr.Simd;

namespace FastTrr.Sampling;

/// <summary>What the lanes of one setup show at an output time, and the code that works it out.</summary>
internal sealed class ObservedRows
{
    private readonly EstimationPlan plan;
    private readonly IReadOnlyList<ObservableSummary> observables;

    /// <param name="layout">Where the rows go.</param>
    /// <param name="plan">The channels and orders.</param>
    /// <param name="observables">Their means and spreads.</param>
    /// <param name="entropySize">The usual size of S′.</param>
    public ObservedRows(
        RowLayout layout, EstimationPlan plan, IReadOnlyList<ObservableSummary> observables, double entropySize)
    {
        this.plan = plan;
        this.observables = observables;
        Entropy = layout.Add(1, Scale.UnitFor(entropySize));
        Channels = [.. Enumerable.Range(0, plan.Channels).Select(channel => layout.Add(1, UnitOf(channel)))];
        PathWeights =
        [..
            from observable in plan.WeighsPaths ? observables : []
            from order in Enumerable.Range(1, plan.Order)
            select layout.Add(1, Scale.UnitFor(observable.Spread) * Math.Pow(Entropy.Unit, order))
        ];
    }

    /// <summary>S′.</summary>
    public Rows Entropy { get; }

    /// <summary>Each observable less its offset, and then perhaps the constant 1.</summary>
    public Rows[] Channels { get; }

    /// <summary>What a path adds to the path-weight estimate, by observable and then order.</summary>
    public Rows[] PathWeights { get; }

    public void Write(IPass pass, Term entropy, IReadOnlyList<Term> values)
    {
        pass.Write(Entropy, entropy);
        foreach (var (channel, rows) in Channels.Index())
        {
            pass.Write(rows, channel < values.Count ? values[channel] - plan.Offsets[channel] : 1);
        }
    }

    /// <summary>The coefficients of εⁿ in e^L (1 − e^(−εS′)) (O − ⟨O⟩), for an undriven path.</summary>
    /// <param name="pass">Where the code goes.</param>
    /// <param name="entropy">S′.</param>
    /// <param name="values">The observables.</param>
    /// <param name="logWeight">The coefficients of ε, ε², … in L, up to the order less one.</param>
    public void WritePathWeights(IPass pass, Term entropy, IReadOnlyList<Term> values, IReadOnlyList<Term> logWeight)
    {
        Term[] coefficients = PathWeightSeries.Of(entropy, logWeight);
        for (int order = 1; order <= plan.Order; order++)
        {
            for (int observable = 0; observable < values.Count; observable++)
            {
                Term centred = values[observable] - observables[observable].Mean;
                pass.Write(PathWeights[observable * plan.Order + order - 1], coefficients[order - 1] * centred);
            }
        }
    }

    private double UnitOf(int channel)
    {
        if (channel == observables.Count)
        {
            return 1;
        }

        return new Typical(observables[channel].Mean, observables[channel].Spread).UnitFrom(plan.Offsets[channel]);
    }
}
