namespace FastTrr.Exact;

/// <summary>
/// Solves x·(μ − Q) = b with the undriven generator Q, for changes of the probabilities: the entries of b add up to
/// zero, and so do those of x.
/// </summary>
/// <remarks>
/// A network that stays sparse is factorised, which no stiffness can spoil. One that fills in is well connected,
/// so iterations usually converge quickly on it.
/// </remarks>
internal sealed class ShiftedSolver
{
    /// <summary>Multiplications for each link. About so many make a solution by iterations.</summary>
    private const double WorkOfIterations = 500;

    /// <summary>Multiplications that take a few minutes.</summary>
    private const double MostWork = 1e11;

    private readonly MasterEquation equation;
    private readonly CancellationToken cancellation;
    private readonly Action<Modes[]> solveUnshifted;

    /// <summary>Null for as long as iterations are used.</summary>
    private Elimination? pattern;

    public ShiftedSolver(MasterEquation equation, CancellationToken cancellation)
    {
        this.equation = equation;
        this.cancellation = cancellation;
        pattern = Elimination.Complete(equation, WorkOfIterations * equation.Links.Length, cancellation);

        // Q is singular. A leak out of one state cures that and changes nothing else, since nothing is fed in.
        int likeliest = Enumerable.Range(0, equation.States).MaxBy(state => equation.Equilibrium[state]);
        var leak = Modes.Of(equation.EscapeRate(likeliest));
        solveUnshifted = Prepare(state => state == likeliest ? leak : default);
    }

    /// <summary>Replaces b by x, for μ = 0.</summary>
    public void SolveUnshifted(Modes[] values) => solveUnshifted(values);

    /// <summary>The same for a real b, and gives x over the equilibrium, state by state.</summary>
    public double[] RelativeChange(Modes[] values)
    {
        SolveUnshifted(values);
        return [.. values.Zip(equation.Equilibrium, (x, p) => p > 0 ? x.Real[0] / p : 0)];
    }

    /// <summary>What replaces b by x, for four values of μ other than 0.</summary>
    public Action<Modes[]> For(Modes shift) => Prepare(_ => shift);

    private Action<Modes[]> Prepare(Func<int, Modes> shiftOfState)
    {
        Resolvent? factors = null;
        return values =>
        {
            bool isSolved = pattern is null
                && new ConjugateGradients(equation, shiftOfState).TrySolve(values, cancellation);
            if (!isSolved)
            {
                pattern ??= PatternAtAnyCost();
                factors ??= new Resolvent(
                    equation, pattern, edge => equation.Edges[edge].Rate, shiftOfState, cancellation);
                factors.Solve(values, count: 1);
            }

            RemoveEquilibrium(values);
        };
    }

    private Elimination PatternAtAnyCost() =>
        Elimination.Complete(equation, MostWork, cancellation)
        ?? throw InputException.Because($"the network is too large to factorise, and too stiff for iterations");

    /// <summary>A multiple of the equilibrium is left open by μ = 0, and is magnified rounding at a small μ.</summary>
    private void RemoveEquilibrium(Modes[] values)
    {
        var total = values.Aggregate((sum, value) => sum + value);
        for (int state = 0; state < values.Length; state++)
        {
            values[state] -= total * equation.Equilibrium[state];
        }
    }
}
