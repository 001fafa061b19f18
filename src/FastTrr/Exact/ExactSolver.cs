using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>Solves the master equation for the true responses, and for what the estimators tend to.</summary>
internal sealed class ExactSolver(Study study, CancellationToken cancellation)
{
    /// <summary>The solver's rounding, relative to the terms that cancel in a result.</summary>
    private const double Rounding = 1e-15;

    private readonly Integrator integrator = new(study, cancellation);

    /// <summary>χₙ by observable, n − 1 and time: in continuous time, or for the chain with a fixed step.</summary>
    public double[][][] Responses(double? timeStep = null)
    {
        // The changes of the probabilities add up to zero, so an offset of O would only add rounding.
        var centred = study.Observables.Select(observable => (observable.Values, study.InEquilibrium(observable).Mean));
        double[][] values = [.. centred.Select(pair => pair.Values.Select(value => value - pair.Mean).ToArray())];
        double[][][] responses = [.. Project(MasterEquation.ForResponses(study), values, timeStep, _ => 1).Select(orders => orders[1..])];
        foreach (double[][] orders in responses)
        {
            // An order that vanishes by symmetry is left with the rounding of the order below.
            for (int n = orders.Length - 1; n > 0; n--)
            {
                SnapTo(new double[orders[n].Length], orders[n], 100 * Rounding * study.LargestStep * orders[n - 1].Max(Math.Abs));
            }
        }

        return responses;
    }

    /// <summary>An accumulator's means as N → ∞.</summary>
    /// <param name="plan">The study's plan.</param>
    /// <param name="responses">The responses at the study's time step, which is what path weights tend to.</param>
    public double[] Expected(EstimationPlan plan, double[][][] responses)
    {
        var limit = new BlockAverages(plan);
        double[][] channels = [.. Enumerable.Range(0, plan.Channels).Select(channel => plan.ChannelValues(study, channel))];
        for (int setup = 0; setup < plan.Epsilons.Count; setup++)
        {
            var moments = Project(MasterEquation.ForMoments(study, plan.Epsilons[setup]), channels, study.Settings.TimeStep, Series.Factorial);
            for (int i = 0; i < channels.Length * plan.Powers; i++)
            {
                moments[i / plan.Powers][i % plan.Powers].CopyTo(limit.Moment(i / plan.Powers, setup, i % plan.Powers));
            }
        }

        for (int i = 0; plan.WeighsPaths && i < responses.Length * plan.Order; i++)
        {
            responses[i / plan.Order][i % plan.Order].CopyTo(limit.PathWeight(i / plan.Order, i % plan.Order + 1));
        }

        double[] means = new double[plan.Length];
        plan.Evaluate(limit, means);
        foreach (var (observable, index) in plan.Curves)
        {
            // Differences magnify the moments' rounding, which must not pass for a bias.
            var recipe = plan.Recipes[index];
            double terms = recipe.Terms.Sum(term => term.Stencil.Points.Sum(point =>
                Math.Abs(term.Coefficient * point.Weight) * limit.Moment(observable, point.Setup, term.Power).ToArray().Max(Math.Abs)));
            SnapTo(responses[observable][recipe.Order - 1], means.AsSpan(plan.Response(observable, index)), Rounding * terms);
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
    private double[][][] Project(MasterEquation equation, double[][] functions, double? timeStep, Func<int, double> factorOfPower)
    {
        double[][][] curves = [.. functions.Select(_ => Enumerable.Range(0, equation.Powers).Select(_ => new double[study.Settings.Intervals + 1]).ToArray())];
        foreach (var (time, series) in (timeStep is { } step ? integrator.Stepwise(equation, step) : integrator.Continuous(equation)).Index())
        {
            for (int i = 0; i < functions.Length * equation.Powers; i++)
            {
                var (function, power) = Math.DivRem(i, equation.Powers);
                double sum = 0;
                for (int state = 0; state < functions[function].Length; state++)
                {
                    sum += functions[function][state] * series[state * equation.Powers + power];
                }

                curves[function][power][time] = sum * Math.Pow(equation.Unit, power) * factorOfPower(power);
            }
        }

        return curves;
    }
}
