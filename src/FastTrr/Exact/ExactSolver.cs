using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>Solves the master equation for the true responses, and for what the estimators tend to.</summary>
internal sealed class ExactSolver(ExactProblem problem, CancellationToken cancellation)
{
    /// <summary>The solver's rounding, relative to the terms that cancel in a result.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The rounding that an order inherits from the one below, over all the steps.</summary>
    private const double InheritedRounding = 100 * Rounding;

    private readonly Integrator integrator = new(problem, cancellation);
    private readonly ExactSolver? coarser = problem.Coarser is null ? null : new(problem.Coarser, cancellation);

    /// <summary>χₙ in continuous time, or for the chain with a fixed step.</summary>
    public ResponseCurves Responses(double? timeStep = null)
    {
        // The changes of the probabilities add up to zero, so an offset of O would only add rounding.
        double[][] observables = [.. problem.Equation.Observables.Select(Centred)];
        double[,][] curves = Averages(Hierarchy.ForResponses(problem), observables, timeStep);
        var responses = new ResponseCurves(curves);
        for (int observable = 0; observable < observables.Length; observable++)
        {
            ClearVanishingOrders(responses, observable);
        }

        if (coarser is not null)
        {
            ExtrapolateResponses(responses, coarser.Responses(timeStep));
        }

        return responses;
    }

    /// <summary>An accumulator's means as N → ∞.</summary>
    /// <param name="plan">The study's plan.</param>
    /// <param name="responses">The responses at the study's time step, which is what path weights tend to.</param>
    public double[] Expected(EstimationPlan plan, ResponseCurves responses)
    {
        var limit = new BlockAverages(plan);
        FillMoments(limit, plan);
        if (plan.WeighsPaths)
        {
            FillPathWeights(limit, plan, responses);
        }

        double[] means = new double[plan.Length];
        plan.Evaluate(limit, means);
        foreach (var curve in plan.Curves)
        {
            // Differences magnify the moments' rounding, which must not pass for a bias.
            var recipe = plan.Recipes[curve.Recipe];
            double rounding = Rounding * SizeOfTerms(recipe, limit, curve.Observable);
            SnapTo(responses[curve.Observable, recipe.Order], means.AsSpan(plan.Response(curve)), rounding);
        }

        if (coarser is not null)
        {
            ExtrapolateMeans(means, coarser.Expected(plan, responses), plan, responses);
        }

        return means;
    }

    /// <summary>Only the responses among the means are of use, so only they are extrapolated.</summary>
    private void ExtrapolateMeans(double[] fine, double[] coarse, EstimationPlan plan, ResponseCurves responses)
    {
        foreach (var curve in plan.Curves)
        {
            var expected = fine.AsSpan(plan.Response(curve));
            double error = GridLimit.Extrapolate(expected, coarse.AsSpan(plan.Response(curve)));
            int order = plan.Recipes[curve.Recipe].Order;
            SnapTo(responses[curve.Observable, order], expected, error + GridFloor(responses, curve.Observable, order));
        }
    }

    private static void FillPathWeights(BlockAverages limit, EstimationPlan plan, ResponseCurves responses)
    {
        for (int observable = 0; observable < plan.Observables.Count; observable++)
        {
            for (int order = 1; order <= plan.Order; order++)
            {
                responses[observable, order].CopyTo(limit.PathWeight(observable, order));
            }
        }
    }

    /// <summary>What a recipe's terms would add up to at most, if none of them cancelled.</summary>
    private static double SizeOfTerms(Recipe recipe, BlockAverages limit, int observable)
    {
        double total = 0;
        foreach (var term in recipe.Terms)
        {
            double size = 0;
            foreach (var point in term.Stencil.Points)
            {
                double peak = limit.Moment(observable, point.Setup, term.Power).ToArray().Max(Math.Abs);
                size += Math.Abs(term.Coefficient * point.Weight) * peak;
            }

            total += size;
        }

        return total;
    }

    /// <summary>Replaces a curve by a clean one if they differ nowhere by more than rounding.</summary>
    private static void SnapTo(double[] clean, Span<double> curve, double rounding)
    {
        var differences = clean.Zip(curve.ToArray(), (a, b) => Math.Abs(a - b));
        if (differences.All(difference => difference <= rounding))
        {
            clean.CopyTo(curve);
        }
    }

    /// <summary>An order that is only the grid's error, as in a harmonic trap, comes out as zero.</summary>
    private void ExtrapolateResponses(ResponseCurves fine, ResponseCurves coarse)
    {
        double[] zero = new double[problem.Settings.Intervals + 1];
        foreach (var (observable, values) in problem.Equation.Observables.Index())
        {
            double naturalSize = problem.LargestKick * problem.Equation.States * problem.Equation.Spread(values);
            GridLimit.RequireAgreement(fine[observable, 1], coarse[observable, 1], naturalSize);
            for (int order = 1; order <= problem.Settings.Order; order++)
            {
                double error = GridLimit.Extrapolate(fine[observable, order], coarse[observable, order]);
                SnapTo(zero, fine[observable, order], error + GridFloor(fine, observable, order));
            }
        }
    }

    /// <summary>What an order that vanishes by symmetry inherits from the one below, on a grid that lacks it.</summary>
    private double GridFloor(ResponseCurves responses, int observable, int order)
    {
        double fluxAcrossGrid = problem.LargestKick * problem.Equation.States;
        return order == 1
            ? InheritedRounding * fluxAcrossGrid * problem.Equation.Spread(problem.Equation.Observables[observable])
            : GridLimit.Asymmetry * fluxAcrossGrid * responses[observable, order - 1].Max(Math.Abs);
    }

    private double[] Centred(IReadOnlyList<double> values)
    {
        double mean = problem.Equation.Mean(values);
        return [.. values.Select(value => value - mean)];
    }

    /// <summary>An order that vanishes by symmetry is left with the rounding of the order below.</summary>
    private void ClearVanishingOrders(ResponseCurves responses, int observable)
    {
        double[] zero = new double[problem.Settings.Intervals + 1];
        for (int order = problem.Settings.Order; order > 1; order--)
        {
            double peakBelow = responses[observable, order - 1].Max(Math.Abs);
            SnapTo(zero, responses[observable, order], InheritedRounding * problem.LargestKick * peakBelow);
        }
    }

    private void FillMoments(BlockAverages limit, EstimationPlan plan)
    {
        double[][] channels = problem.Equation.Channels(plan);
        for (int setup = 0; setup < plan.Epsilons.Count; setup++)
        {
            var hierarchy = Hierarchy.ForMoments(problem, plan.Epsilons[setup]);
            double[,][] curves = Averages(hierarchy, channels, problem.Settings.TimeStep);
            for (int channel = 0; channel < channels.Length; channel++)
            {
                for (int power = 0; power < plan.Powers; power++)
                {
                    // The series holds the moment divided by the factorial of its power.
                    double factorial = Series.Factorial(power);
                    double[] moment = [.. curves[channel, power].Select(value => value * factorial)];
                    moment.CopyTo(limit.Moment(channel, setup, power));
                }
            }
        }
    }

    /// <summary>Integrates a hierarchy, and averages functions of the state in each of its coefficients.</summary>
    /// <returns>An array by [function, power], whose entries are curves over the output times.</returns>
    private double[,][] Averages(Hierarchy hierarchy, double[][] functions, double? timeStep)
    {
        double[,][] curves = new double[functions.Length, hierarchy.Powers][];
        var solution = timeStep is null
            ? integrator.Continuous(hierarchy)
            : integrator.Stepwise(hierarchy, timeStep.Value);
        foreach (var (timeIndex, series) in solution.Index())
        {
            for (int function = 0; function < functions.Length; function++)
            {
                for (int power = 0; power < hierarchy.Powers; power++)
                {
                    curves[function, power] ??= new double[problem.Settings.Intervals + 1];
                    curves[function, power][timeIndex] = hierarchy.Average(functions[function], series, power);
                }
            }
        }

        return curves;
    }
}
