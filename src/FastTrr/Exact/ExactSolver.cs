using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>Solves the master equation for the true responses, and for what the estimators tend to.</summary>
internal sealed class ExactSolver(ExactProblem problem, CancellationToken cancellation)
{
    /// <summary>The solver's rounding, relative to the terms that cancel in a result.</summary>
    private const double Rounding = 1e-15;

    private readonly Integrator integrator = new(problem, cancellation);

    /// <summary>χₙ in continuous time, or for the chain with a fixed step.</summary>
    public ResponseCurves Responses(double? timeStep = null)
    {
        // The changes of the probabilities add up to zero, so an offset of O would only add rounding.
        var centred = problem.Equation.Observables.Select(values => (Values: values, Mean: problem.Equation.Mean(values)));
        double[][] values = [.. centred.Select(pair => pair.Values.Select(value => value - pair.Mean).ToArray())];
        double[][][] responses = [.. Project(Hierarchy.ForResponses(problem), values, timeStep, _ => 1).Select(orders => orders[1..])];
        foreach (double[][] orders in responses)
        {
            // An order that vanishes by symmetry is left with the rounding of the order below.
            for (int n = orders.Length - 1; n > 0; n--)
            {
                SnapTo(new double[orders[n].Length], orders[n], 100 * Rounding * problem.LargestStep * orders[n - 1].Max(Math.Abs));
            }
        }

        return new ResponseCurves(responses);
    }

    /// <summary>An accumulator's means as N → ∞.</summary>
    /// <param name="plan">The study's plan.</param>
    /// <param name="responses">The responses at the study's time step, which is what path weights tend to.</param>
    public double[] Expected(EstimationPlan plan, ResponseCurves responses)
    {
        var limit = new BlockAverages(plan);
        double[][] channels = problem.Equation.Channels(plan);
        for (int setup = 0; setup < plan.Epsilons.Count; setup++)
        {
            var moments = Project(Hierarchy.ForMoments(problem, plan.Epsilons[setup]), channels, problem.Settings.TimeStep, Series.Factorial);
            for (int i = 0; i < channels.Length * plan.Powers; i++)
            {
                moments[i / plan.Powers][i % plan.Powers].CopyTo(limit.Moment(i / plan.Powers, setup, i % plan.Powers));
            }
        }

        for (int i = 0; plan.WeighsPaths && i < plan.Observables.Count * plan.Order; i++)
        {
            responses[i / plan.Order, i % plan.Order + 1].CopyTo(limit.PathWeight(i / plan.Order, i % plan.Order + 1));
        }

        double[] means = new double[plan.Length];
        plan.Evaluate(limit, means);
        foreach (var (observable, index) in plan.Curves)
        {
            // Differences magnify the moments' rounding, which must not pass for a bias.
            var recipe = plan.Recipes[index];
            double terms = recipe.Terms.Sum(term => term.Stencil.Points.Sum(point =>
                Math.Abs(term.Coefficient * point.Weight) * limit.Moment(observable, point.Setup, term.Power).ToArray().Max(Math.Abs)));
            SnapTo(responses[observable, recipe.Order], means.AsSpan(plan.Response(new CurveKey(observable, index))), Rounding * terms);
        }

        return means;
    }

    /// <summary>Replaces a curve by another if they differ nowhere by more than rounding.</summary>
    private static void SnapTo(double[] clean, Span<double> curve, double rounding)
    {
        if (clean.Zip(curve.ToArray()).All(pair => Math.Abs(pair.First - pair.Second) <= rounding))
        {
            clean.CopyTo(curve);
        }
    }

    /// <summary>Each function's average in each coefficient of the series, over time.</summary>
    private double[][][] Project(Hierarchy hierarchy, double[][] functions, double? timeStep, Func<int, double> factorOfPower)
    {
        double[][][] curves = [.. functions.Select(_ => Enumerable.Range(0, hierarchy.Powers).Select(_ => new double[problem.Settings.Intervals + 1]).ToArray())];
        foreach (var (time, series) in (timeStep is { } step ? integrator.Stepwise(hierarchy, step) : integrator.Continuous(hierarchy)).Index())
        {
            for (int i = 0; i < functions.Length * hierarchy.Powers; i++)
            {
                var (function, power) = Math.DivRem(i, hierarchy.Powers);
                double sum = 0;
                for (int state = 0; state < functions[function].Length; state++)
                {
                    sum += functions[function][state] * series[state * hierarchy.Powers + power];
                }

                curves[function][power][time] = sum * Math.Pow(hierarchy.Unit, power) * factorOfPower(power);
            }
        }

        return curves;
    }
}
