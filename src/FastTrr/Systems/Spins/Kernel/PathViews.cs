using FastTrr.Formulas.Indexed;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>What the setups of a study show at an output time, to a sampler or to a tracer.</summary>
internal sealed class PathViews
{
    private readonly Magnet magnet;

    /// <param name="system">The magnet.</param>
    /// <param name="study">Its study.</param>
    /// <param name="request">What a tracer wants beside the observables. Null for a sampler.</param>
    public PathViews(SpinSystem system, Study study, PathRequest? request = null)
    {
        magnet = system.Magnet;
        var layout = new RowLayout(Bank.State);
        Observed = new ObservedRows(layout, study.Plan, system.Observables, system.FluxSize(study));
        Potential = request is null ? null : layout.Add(1, unit: 0);
        IndexedFormula[] formulas = request is null ? magnet.Observables : [.. magnet.Observables, magnet.Potential];
        SpinView View(int? weightTerms) => new(
            system.Tables,
            layout,
            formulas,
            (pass, values) => Write(pass, values, weightTerms),
            showsAllSpins: request?.Coordinates ?? false);

        Driven = View(weightTerms: null);
        Undriven = study.Plan.WeighsPaths && request is null ? View(weightTerms: study.Plan.LogWeightTerms) : Driven;
    }

    public ObservedRows Observed { get; }

    /// <summary>V, which only a tracer has.</summary>
    public Rows? Potential { get; }

    public SpinView Driven { get; }

    /// <summary>The same with the path weights, if there are any.</summary>
    public SpinView Undriven { get; }

    private void Write(IPass pass, Term[] values, int? weightTerms)
    {
        double unit = Observed.Entropy.Unit;
        Term entropy = pass.Read(SumRows.InUnitsOf(unit, SumRows.Entropy));
        Term[] observables = values[..magnet.Observables.Length];
        Observed.Write(pass, entropy, observables);
        if (Potential is not null)
        {
            pass.Write(Potential, values[^1]);
        }

        if (weightTerms is { } terms)
        {
            Term OfPower(int power) =>
                pass.Read(SumRows.InUnitsOf(Math.Pow(unit, power), SumRows.LogWeight + power - 1));

            Observed.WritePathWeights(pass, entropy, observables, [.. Enumerable.Range(1, terms).Select(OfPower)]);
        }
    }
}
