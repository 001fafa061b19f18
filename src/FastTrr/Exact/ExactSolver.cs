using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>Solves the master equation for the true responses, and for what the estimators tend to.</summary>
internal sealed class ExactSolver(ExactProblem problem, CancellationToken cancellation)
{
    private readonly Integrator integrator = new(problem, cancellation);
    private readonly Refinement refinement = new(problem);
    private readonly ExactSolver? coarser = problem.Coarser is null ? null : new(problem.Coarser, cancellation);

    /// <summary>χₙ in continuous time, or for the chain with a fixed step.</summary>
    public ResponseCurves Responses(double? timeStep = null)
    {
        // The changes of the probabilities add up to zero, so an offset of O would only add rounding.
        double[][] observables = [.. problem.Equation.Observables.Select(problem.Equation.Centred)];
        double[,][] curves = Averages(Hierarchy.ForResponses(problem), observables, timeStep);
        var responses = new ResponseCurves(curves);
        refinement.Apply(responses, coarser?.Responses(timeStep));
        return responses;
    }

    /// <summary>An accumulator's means as N → ∞.</summary>
    /// <param name="plan">The study's plan.</param>
    /// <param name="responses">The responses at the study's time step, which is what path weights tend to.</param>
    public double[] Expected(EstimationPlan plan, ResponseCurves responses)
    {
        if (problem.Coarser is { } coarse)
        {
            GridLimit.RequireWeakKicks(plan.Epsilons.Max(Math.Abs) * coarse.LargestKick);
        }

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
            double rounding = Refinement.Rounding * SizeOfTerms(recipe, limit, curve.Observable);
            Refinement.SnapTo(responses[curve.Observable, recipe.Order], means.AsSpan(plan.Response(curve)), rounding);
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
            double floor = refinement.GridFloor(responses, curve.Observable, order);
            Refinement.SnapTo(responses[curve.Observable, order], expected, error + floor);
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
