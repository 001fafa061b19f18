using System.Numerics;
using System.Runtime.InteropServices;
using FastTrr.Statistics;

namespace FastTrr.Estimation;

/// <summary>
/// Which setups and moments the estimators need, and how a block's averages become the values that are accumulated.
/// Estimators are formed per block, so that their errors include the correlations between setups and between
/// powers of S′.
/// </summary>
internal sealed class EstimationPlan
{
    /// <summary>For each recipe, the same with a wider stencil, if the setups allow one.</summary>
    private readonly Recipe?[] widerRecipes;

    private readonly bool? centre;

    public EstimationPlan(
        IReadOnlyList<ObservableSummary> observables,
        double[] times,
        IReadOnlyList<double> epsilons,
        IEnumerable<Recipe> recipes,
        int order,
        bool? centre,
        int gauges = 0,
        IReadOnlyList<Projection>? projections = null)
    {
        this.centre = centre;
        Times = times;
        Epsilons = epsilons;
        Order = order;
        Gauges = gauges;
        Projections = projections ?? [];
        Summaries = observables;
        Observables = [.. observables.Select(observable => observable.Name)];
        Offsets = [.. observables.Select(observable => observable.Offset(centre))];
        Channels = Offsets.Any(offset => offset != 0) ? Observables.Count + 1 : Observables.Count;
        Recipes = [.. recipes];
        WeighsPaths = Recipes.Any(recipe => recipe.Estimator == Estimator.PathWeight);
        widerRecipes = [.. Recipes.Select(Widened)];
        Layout = new AccumulatorLayout(
            Observables.Count, epsilons.Count, order, Recipes.Count, times.Length, gauges, Projections.Count);
        ResponseIndices = [.. Curves.SelectMany(curve => Enumerable.Range(Response(curve).Start.Value, times.Length))];
    }

    public IReadOnlyList<string> Observables { get; }

    public IReadOnlyList<ObservableSummary> Summaries { get; }

    /// <summary>What is subtracted from each observable. A constant changes no response, but adds noise.</summary>
    public IReadOnlyList<double> Offsets { get; }

    /// <summary>
    /// What S′^m is multiplied with: the observables less their offsets and then, if there is an offset,
    /// the constant 1, from which the plain moments are put together again.
    /// </summary>
    public int Channels { get; }

    public double[] Times { get; }

    /// <summary>The setups, in rising order.</summary>
    public IReadOnlyList<double> Epsilons { get; }

    /// <summary>The index of the setup ε = 0, which a plan with path weights always has.</summary>
    public int Undriven => Epsilons.Count(epsilon => epsilon < 0);

    public int Order { get; }

    /// <summary>The powers of S′, which run from 0 to the order.</summary>
    public int Powers => Order + 1;

    /// <summary>How many numbers the kind of system measures in each block for its own checks.</summary>
    public int Gauges { get; }

    public IReadOnlyList<Recipe> Recipes { get; }

    /// <summary>What is read off every response and bias probe in each block.</summary>
    public IReadOnlyList<Projection> Projections { get; }

    /// <summary>The indices of the times that are reported, or that go into the projections.</summary>
    public IEnumerable<int> TimesInUse => Enumerable.Range(0, Times.Length)
        .Skip(Projections.Select(each => each.Times.Start.Value).DefaultIfEmpty().Min());

    /// <summary>Every response, in the order in which results list them.</summary>
    public IEnumerable<CurveKey> Curves =>
        from observable in Enumerable.Range(0, Observables.Count)
        from recipe in Enumerable.Range(0, Recipes.Count)
        select new CurveKey(observable, recipe);

    public bool WeighsPaths { get; }

    /// <summary>The powers of ε in the log weight of a path that are needed.</summary>
    public int LogWeightTerms => WeighsPaths ? Order - 1 : 0;

    public AccumulatorLayout Layout { get; }

    /// <summary>The number of values in an accumulator.</summary>
    public int Length => Layout.Length;

    /// <summary>Where the responses lie in an accumulator, at every time. Their tails are kept too.</summary>
    public int[] ResponseIndices { get; }

    /// <summary>The plan of a simulation, with only those multiples of ε that its estimators need.</summary>
    public static EstimationPlan For(
        RunSettings run,
        IReadOnlyList<ObservableSummary> observables,
        int gauges,
        IReadOnlyList<Projection> projections)
    {
        int reach = (run.Order + run.Accuracy) / 2;
        double[] candidates = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => k * run.Epsilon)];
        int undriven = reach;
        double[] needed = Recipe.UpTo(run.Order, run.Estimators, candidates, run.Accuracy)
            .SelectMany(recipe => recipe.Estimator == Estimator.PathWeight ? [undriven] : recipe.Setups)
            .Distinct()
            .Order()
            .Select(setup => candidates[setup])
            .ToArray();
        var recipes = Recipe.UpTo(run.Order, run.Estimators, needed, run.Accuracy);
        return new EstimationPlan(observables, run.Times, needed, recipes, run.Order, run.Centre, gauges, projections);
    }

    /// <summary>The same plan for some of the times.</summary>
    public EstimationPlan During(Range times)
    {
        Projection[] parts = [.. Projections.Select(projection => projection.During(times))];
        return new EstimationPlan(Summaries, Times[times], Epsilons, Recipes, Order, centre, Gauges, parts);
    }

    public Welford CreateAccumulator()
    {
        int firstProjected = Layout.Gauges.End.Value;
        var projected = Enumerable.Range(firstProjected, Length - firstProjected);
        return new Welford(Length, withTails: [.. ResponseIndices, .. projected]);
    }

    public Range Moment(int observable, int setup, int power) => Layout.Moment(observable, setup, power);

    public Range Response(CurveKey curve) => Layout.Response(curve);

    /// <summary>Whether the setups allow a wider stencil, by which to measure a response's bias.</summary>
    public bool HasBiasProbe(CurveKey curve) => widerRecipes[curve.Recipe] is not null;

    /// <summary>The moments and responses that rest on a setup.</summary>
    public IEnumerable<Range> CurvesUsing(int setup)
    {
        CurveKey[] curves = [.. Curves.Where(curve => Recipes[curve.Recipe].Setups.Contains(setup))];
        var moments =
            from observable in Enumerable.Range(0, Observables.Count)
            from power in Enumerable.Range(0, Powers)
            select Moment(observable, setup, power);
        return [.. curves.Select(Response), .. curves.Select(Layout.Projected), .. moments];
    }

    /// <summary>Writes everything that is accumulated, for one block.</summary>
    public void Evaluate(BlockAverages block, Span<double> values)
    {
        values.Clear();
        for (int observable = 0; observable < Observables.Count; observable++)
        {
            WriteResponses(block, observable, values);
            WriteMoments(block, observable, values);
        }

        block.Gauges.CopyTo(values[Layout.Gauges]);
    }

    private Recipe? Widened(Recipe recipe)
    {
        var wider = Recipe.For(recipe.Estimator, recipe.Order, Epsilons, recipe.Accuracy + 1);
        return wider?.Accuracy > recipe.Accuracy ? wider : null;
    }

    private void WriteResponses(BlockAverages block, int observable, Span<double> values)
    {
        // The moments are written afterwards, so until then the first one's place is free for working in.
        var scratch = values[Moment(observable, setup: 0, power: 0)];
        for (int recipe = 0; recipe < Recipes.Count; recipe++)
        {
            var curve = new CurveKey(observable, recipe);
            var response = values[Response(curve)];
            bool contributes = Recipes[recipe].AddTo(response, sign: 1, block, observable, scratch);
            values[Layout.Activity(curve)] = contributes ? 1 : 0;
            if (widerRecipes[recipe] is { } wider)
            {
                var probe = values[Layout.BiasProbe(curve)];
                response.CopyTo(probe);
                wider.AddTo(probe, sign: -1, block, observable, scratch);
            }

            WriteProjections(response, values[Layout.BiasProbe(curve)], values[Layout.Projected(curve)]);
        }
    }

    private void WriteProjections(ReadOnlySpan<double> response, ReadOnlySpan<double> probe, Span<double> values)
    {
        var pairs = MemoryMarshal.Cast<double, Complex>(values);
        for (int i = 0; i < Projections.Count; i++)
        {
            pairs[2 * i] = Projections[i].Of(response);
            pairs[2 * i + 1] = Projections[i].Of(probe);
        }
    }

    /// <summary>Stored moments are those of O as given, so its offset is added back.</summary>
    private void WriteMoments(BlockAverages block, int observable, Span<double> values)
    {
        int constantChannel = Channels - 1;
        for (int setup = 0; setup < Epsilons.Count; setup++)
        {
            for (int power = 0; power < Powers; power++)
            {
                var moment = values[Moment(observable, setup, power)];
                block.Moment(observable, setup, power).CopyTo(moment);
                if (Offsets[observable] != 0)
                {
                    Doubles.AddScaled(moment, Offsets[observable], block.Moment(constantChannel, setup, power));
                }
            }
        }
    }
}
