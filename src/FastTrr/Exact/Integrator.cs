using System.Runtime.Intrinsics;

namespace FastTrr.Exact;

/// <summary>Carries a study's master equations from equilibrium through the output times.</summary>
internal sealed class Integrator
{
    /// <summary>Without a factorisation, the iteration converges for steps up to this over the fastest rate.</summary>
    private const double ShortStep = 3;

    /// <summary>About how often such a step visits each link, for each power.</summary>
    private const double VisitsPerShortStep = 20;

    /// <summary>About how many factorisations a solution takes.</summary>
    private const double Factorisations = 20;

    /// <summary>Link visits that take several hours.</summary>
    private const double MostWork = 1e12;

    private readonly ExactProblem problem;
    private readonly CancellationToken cancellation;
    private readonly Elimination pattern;
    private readonly double longestStep;

    public Integrator(ExactProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;

        var equation = problem.Equation;
        double fastestRate = Enumerable.Range(0, equation.States).Max(equation.EscapeRate);
        pattern = ChoosePattern(problem, fastestRate, cancellation);
        longestStep = pattern.IsComplete ? problem.Settings.End : ShortStep / fastestRate;
        RefuseTooManyStops();
    }

    /// <summary>The series at each output time, in continuous time. The array is reused.</summary>
    public IEnumerable<double[]> Continuous(Hierarchy hierarchy)
    {
        var step = new CollocationStep(problem, hierarchy, pattern, cancellation);
        var steps = new AdaptiveSteps(problem, step, longestStep);
        double[] series = hierarchy.InitialSeries();
        double time = 0;
        foreach (double outputTime in problem.Settings.Times)
        {
            while (time < outputTime)
            {
                // The protocol is smooth only within a piece, so no step may cross a piece's end.
                int piece = problem.Drive.PieceAt(time);
                double stop = Math.Min(outputTime, problem.Drive.Edges[piece + 1]);
                steps.Cross(series, time, stop - time, piece);
                time = stop;
            }

            yield return series;
        }
    }

    /// <summary>
    /// The same for the fixed-step chain, in which a jump's probability is its rate at mid-step times the step.
    /// </summary>
    public IEnumerable<double[]> Stepwise(Hierarchy hierarchy, double timeStep)
    {
        var run = problem.Settings;
        int stepsPerInterval = (int)Math.Round(run.End / run.Intervals / timeStep);
        int steps = stepsPerInterval * run.Intervals;
        double length = run.End / steps;

        // The hierarchy treats eight stages at once. Here they are all alike, and the first is read.
        double[] series = hierarchy.InitialSeries();
        var values = new Vector512<double>[series.Length];
        var slopes = new Vector512<double>[series.Length];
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

            bool endsInterval = (step + 1) % stepsPerInterval == 0;
            if (endsInterval)
            {
                yield return series;
            }
        }
    }

    /// <summary>Factorises in full, unless short steps are cheaper.</summary>
    private static Elimination ChoosePattern(ExactProblem problem, double fastestRate, CancellationToken cancellation)
    {
        var equation = problem.Equation;
        var run = problem.Settings;
        double stiffness = fastestRate * run.End;
        double shortSteps = Math.Max(run.Intervals, stiffness / ShortStep);
        double workOfShortSteps = VisitsPerShortStep * shortSteps * equation.Links.Length * (run.Order + 1);

        var complete = Elimination.Complete(equation, affordable: workOfShortSteps / Factorisations, cancellation);
        if (complete is not null)
        {
            return complete;
        }

        if (workOfShortSteps > MostWork)
        {
            throw InputException.Because(
                $"the network is too large to factorise and too stiff for short steps:",
                $"its fastest rate times run.end is {stiffness:g2}");
        }

        return Elimination.DiagonalOnly(equation.States);
    }

    /// <summary>However long steps could be, one ends at every output time and every piece of the protocol.</summary>
    private void RefuseTooManyStops()
    {
        double steps = Math.Max(problem.Settings.Intervals, problem.Drive.Edges.Length - 1);
        double links = problem.Equation.Links.Length + pattern.Entries;
        if (VisitsPerShortStep * steps * links * (problem.Settings.Order + 1) > MostWork)
        {
            throw InputException.Because(
                $"the network is too large to solve in {steps:N0} steps, one for each interval or piece",
                $"of the protocol. Take fewer intervals, or a shorter or smoother protocol");
        }
    }
}
