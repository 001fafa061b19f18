using System.Runtime.Intrinsics;

namespace FastTrr.Exact;

/// <summary>Carries a study's master equations from equilibrium through the output times.</summary>
internal sealed class Integrator
{
    /// <summary>Without a factorisation, the iteration converges for steps up to this over the fastest rate.</summary>
    private const double ShortStep = 3;

    /// <summary>Link visits that take several hours.</summary>
    private const double MostWork = 1e12;

    private readonly ExactProblem problem;
    private readonly CancellationToken cancellation;
    private readonly double fastest;
    private readonly Elimination pattern;

    public Integrator(ExactProblem problem, CancellationToken cancellation)
    {
        (this.problem, this.cancellation) = (problem, cancellation);
        var (network, run) = (problem.Equation, problem.Settings);
        fastest = Enumerable.Range(0, network.States).Max(state => network.Outgoing[state].ToArray().Sum(edge => problem.Equation.Edges[edge].Rate));

        // Factorise unless short steps are cheaper than a few dozen factorisations.
        double work = 20 * Math.Max(run.Intervals, fastest * run.End / ShortStep) * network.Links.Length * (run.Order + 1);
        pattern = Elimination.Complete(network, work / 20, cancellation) ?? Elimination.DiagonalOnly(network.States);
        if (!pattern.IsComplete && work > MostWork)
        {
            throw InputException.Because($"the network is too large to factorise and too stiff for short steps: its fastest rate times run.end is {fastest * run.End:g2}");
        }
    }

    /// <summary>The series at each output time, in continuous time. The array is reused.</summary>
    public IEnumerable<double[]> Continuous(Hierarchy hierarchy)
    {
        var stepper = new CollocationStep(problem, hierarchy, pattern, cancellation);
        double[] series = Equilibrium(hierarchy);
        double time = 0, longest = pattern.IsComplete ? problem.Settings.End : ShortStep / fastest, preferred = longest;
        foreach (double output in problem.Settings.Times)
        {
            while (time < output)
            {
                int piece = problem.Drive.PieceAt(time);
                double stop = Math.Min(output, problem.Drive.Edges[piece + 1]);
                preferred = Math.Min(longest, Cross(stepper, series, time, stop - time, piece, preferred, longest));
                time = stop;
            }

            yield return series;
        }
    }

    /// <summary>The same for the fixed-step chain, in which a jump's probability is its rate at mid-step times the step.</summary>
    public IEnumerable<double[]> Stepwise(Hierarchy hierarchy, double timeStep)
    {
        double[] series = Equilibrium(hierarchy);
        var (values, slopes) = (new Vector512<double>[series.Length], new Vector512<double>[series.Length]);
        int perInterval = (int)Math.Round(problem.Settings.End / problem.Settings.Intervals / timeStep), steps = perInterval * problem.Settings.Intervals;
        double length = problem.Settings.End / steps;
        yield return series;
        for (int step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            hierarchy.SetDrive(Vector512.Create(problem.Drive.At((step + 0.5) * length)));
            for (int i = 0; i < series.Length; i++)
            {
                values[i] = Vector512.Create(series[i]);
            }

            hierarchy.Derive(values, slopes);
            for (int i = 0; i < series.Length; i++)
            {
                series[i] += length * slopes[i][0];
            }

            if ((step + 1) % perInterval == 0)
            {
                yield return series;
            }
        }
    }

    /// <summary>Crosses a span in steps of span / 2^level, so that lengths recur and their factorisations with them. Returns the next step.</summary>
    private static double Cross(CollocationStep stepper, double[] series, double start, double span, int piece, double preferred, double longest)
    {
        const int DeepestLevel = 120;
        int level = (int)Math.Clamp(Math.Ceiling(Math.Log2(span / preferred) - 1e-6), 0, DeepestLevel);
        for (Int128 done = 0; done < Int128.One << level;)
        {
            double length = Math.ScaleB(span, -level), error = stepper.Try(series, start + (double)done * length, length, piece);
            if (error > 1)
            {
                int halvings = error > 1e6 ? 3 : 1;
                (level, done, preferred) = (level + halvings, done << halvings, Math.ScaleB(length, -halvings));
                if (level > DeepestLevel)
                {
                    throw InputException.Because($"the master equation cannot be integrated beyond t = {start:g6}: its rates or its moments are too extreme");
                }

                continue;
            }

            done++;
            if (error < 0.01)
            {
                preferred = Math.Max(preferred, Math.Min(2 * length, longest));
                (level, done) = level > 0 && Int128.IsEvenInteger(done) && 2 * length <= longest ? (level - 1, done / 2) : (level, done);
            }
        }

        return preferred;
    }

    private double[] Equilibrium(Hierarchy hierarchy) =>
        [.. Enumerable.Range(0, problem.Equation.States * hierarchy.Powers).Select(i => i % hierarchy.Powers == 0 ? problem.Equation.Equilibrium[i / hierarchy.Powers] : 0)];
}
