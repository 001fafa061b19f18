using FastTrr.Input;
using FastTrr.Statistics;

namespace FastTrr.Estimation;

/// <summary>
/// Which setups and moments the estimators need, and where each quantity lies in an accumulator.
/// Estimators are formed per block and then accumulated, so that their errors include the
/// correlations between setups and between powers of S′.
/// </summary>
/// <remarks>
/// An accumulator holds, for each observable: the moments, the responses and the bias probes, each a curve
/// over the times; then one activity per response. Checkpoints store this layout; see docs/formats.md.
/// </remarks>
internal sealed class EstimationPlan
{
    /// <summary>An observable further than this many standard deviations from zero is measured from its mean.</summary>
    private const double LargeOffset = 10;

    private readonly Recipe?[] wider;
    private readonly int momentCurves;
    private readonly int curves;

    public EstimationPlan(
        IReadOnlyList<ObservableSummary> observables,
        double[] times,
        IReadOnlyList<double> epsilons,
        IEnumerable<Estimator> estimators,
        int order,
        int accuracy)
    {
        (Times, Epsilons, Order) = (times, epsilons, order);
        Observables = [.. observables.Select(observable => observable.Name)];
        Offsets = [.. observables.Select(o => Math.Abs(o.Mean) > LargeOffset * o.Spread ? o.Mean : 0)];
        Channels = Observables.Count + (Offsets.Any(offset => offset != 0) ? 1 : 0);
        Recipes = [.. RecipesFor(estimators, order, epsilons, accuracy)];
        WeighsPaths = Recipes.Any(recipe => recipe.Estimator == Estimator.PathWeight);
        wider = [.. Recipes.Select(recipe =>
            Recipe.For(recipe.Estimator, recipe.Order, epsilons, recipe.Accuracy + 1) is { } better && better.Accuracy > recipe.Accuracy ? better : null)];
        momentCurves = epsilons.Count * Powers;
        curves = momentCurves + 2 * Recipes.Count;
        long length = Observables.Count * ((long)curves * times.Length + Recipes.Count);
        Length = length <= Limits.AccumulatedValues
            ? (int)length
            : throw InputException.At("run.intervals", $"{Observables.Count} observables at order {order} and {times.Length} times need {length:N0} accumulators, over the limit of {Limits.AccumulatedValues:N0}; ask for fewer of one of them");
    }

    public IReadOnlyList<string> Observables { get; }

    /// <summary>What is subtracted from each observable. Responses ignore a constant, but their noise and rounding do not.</summary>
    public IReadOnlyList<double> Offsets { get; }

    /// <summary>
    /// What S′^m is multiplied with: the observables less their offsets and then, if there is an offset,
    /// the constant 1, from which the plain moments are put together again.
    /// </summary>
    public int Channels { get; }

    public double[] Times { get; }

    /// <summary>The setups, in rising order.</summary>
    public IReadOnlyList<double> Epsilons { get; }

    public int Order { get; }

    public int Powers => Order + 1;

    public IReadOnlyList<Recipe> Recipes { get; }

    /// <summary>Every response, in the order in which results list them.</summary>
    public IEnumerable<CurveKey> Curves =>
        from observable in Enumerable.Range(0, Observables.Count)
        from recipe in Enumerable.Range(0, Recipes.Count)
        select new CurveKey(observable, recipe);

    public bool WeighsPaths { get; }

    /// <summary>The number of values in an accumulator.</summary>
    public int Length { get; }

    public static EstimationPlan For(RunSettings run, IReadOnlyList<ObservableSummary> observables)
    {
        int reach = (run.Order + run.Accuracy) / 2;
        double[] candidates = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => k * run.Epsilon)];
        var needed = RecipesFor(run.Estimators, run.Order, candidates, run.Accuracy)
            .SelectMany(recipe => recipe.Estimator == Estimator.PathWeight ? [reach] : recipe.Setups);
        return new EstimationPlan(observables, run.Times, [.. needed.Distinct().Order().Select(i => candidates[i])], run.Estimators, run.Order, run.Accuracy);
    }

    public Range Moment(int observable, int setup, int power) => Curve(observable, setup * Powers + power);

    public Range Response(CurveKey curve) => Curve(curve.Observable, momentCurves + curve.Recipe);

    /// <summary>The response less the same with a wider stencil, which estimates its bias. Zero if the setups allow none.</summary>
    public Range BiasProbe(CurveKey curve) => Curve(curve.Observable, momentCurves + Recipes.Count + curve.Recipe);

    /// <summary>The share of blocks that contribute to a response.</summary>
    public int Activity(CurveKey curve) => Observables.Count * curves * Times.Length + curve.Observable * Recipes.Count + curve.Recipe;

    /// <summary>The moments and responses that rest on a setup.</summary>
    public IEnumerable<Range> CurvesUsing(int setup) =>
        Curves.Where(curve => Recipes[curve.Recipe].Setups.Contains(setup)).Select(Response)
            .Concat(Enumerable.Range(0, Observables.Count * Powers).Select(i => Moment(i / Powers, setup, i % Powers)));

    /// <summary>Writes everything that is accumulated, for one block.</summary>
    public void Evaluate(BlockAverages block, Span<double> values)
    {
        values.Clear();
        for (int observable = 0; observable < Observables.Count; observable++)
        {
            // The first moment's curve is scratch space until it is written, last.
            var scratch = values[Moment(observable, 0, 0)];
            for (int r = 0; r < Recipes.Count; r++)
            {
                var curve = new CurveKey(observable, r);
                var response = values[Response(curve)];
                values[Activity(curve)] = Recipes[r].AddTo(response, 1, block, observable, scratch) ? 1 : 0;
                if (wider[r] is { } better)
                {
                    response.CopyTo(values[BiasProbe(curve)]);
                    better.AddTo(values[BiasProbe(curve)], -1, block, observable, scratch);
                }
            }

            WriteMoments(block, observable, values);
        }
    }

    private static IEnumerable<Recipe> RecipesFor(IEnumerable<Estimator> estimators, int order, IReadOnlyList<double> epsilons, int accuracy) =>
        estimators.SelectMany(estimator => Enumerable.Range(1, order), (estimator, n) => Recipe.For(estimator, n, epsilons, accuracy)).OfType<Recipe>();

    private void WriteMoments(BlockAverages block, int observable, Span<double> values)
    {
        for (int setup = 0; setup < Epsilons.Count; setup++)
        {
            for (int power = 0; power < Powers; power++)
            {
                var moment = values[Moment(observable, setup, power)];
                block.Moment(observable, setup, power).CopyTo(moment);
                if (Offsets[observable] != 0)
                {
                    Doubles.AddScaled(moment, Offsets[observable], block.Moment(Channels - 1, setup, power));
                }
            }
        }
    }

    private Range Curve(int observable, int index)
    {
        int start = (observable * curves + index) * Times.Length;
        return start..(start + Times.Length);
    }
}
