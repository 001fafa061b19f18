using System.Runtime.CompilerServices;

namespace FastTrr.Exact;

/// <summary>
/// Solves x·(μ − Q) = b for a generator Q and four complex shifts μ at once, by sparse LU.
/// Pivots are summed from the rates that remain, not left over from a subtraction
/// (Grassmann, Taksar and Heyman), so slow rates survive beside ones that are 1e12 times faster.
/// </summary>
internal sealed class Resolvent
{
    private readonly Elimination pattern;

    /// <summary>For each state, the negated entries of its row of L and of U, and its pivot's reciprocal.</summary>
    private readonly Modes[][] lower, upper;
    private readonly Modes[] inversePivots;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Resolvent(ExactProblem problem, Elimination pattern, Func<int, double> rateOfEdge, Modes shift, CancellationToken cancellation)
    {
        int states = pattern.Order.Length;
        (this.pattern, lower, upper, inversePivots) = (pattern, new Modes[states][], new Modes[states][], new Modes[states]);
        Modes[] row = new Modes[states], rowSums = new Modes[states];
        foreach (int state in pattern.Order)
        {
            cancellation.ThrowIfCancellationRequested();
            var sum = shift;
            foreach (int edge in problem.Equation.Outgoing[state])
            {
                (pattern.IsComplete ? ref row[problem.Equation.Edges[edge].Target] : ref sum) += Modes.Of(rateOfEdge(edge));
            }

            int[] earlier = pattern.Earlier[state], later = pattern.Later[state];
            (lower[state], upper[state]) = (new Modes[earlier.Length], new Modes[later.Length]);
            for (int i = 0; i < earlier.Length; i++)
            {
                int gone = earlier[i];
                var factor = lower[state][i] = row[gone] * inversePivots[gone];
                row[gone] = default;
                sum += factor * rowSums[gone];
                Spread(factor, upper[gone], pattern.Later[gone], row, 1);
            }

            (rowSums[state], row[state]) = (sum, default);
            for (int i = 0; i < later.Length; i++)
            {
                sum += upper[state][i] = row[later[i]];
                row[later[i]] = default;
            }

            inversePivots[state] = sum.Reciprocal();
        }
    }

    /// <summary>Replaces b by x, for <paramref name="count"/> right-hand sides that lie together in each state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Modes> values, int count)
    {
        foreach (int state in pattern.Order)
        {
            for (int m = 0; m < count; m++)
            {
                Spread(values[state * count + m] *= inversePivots[state], upper[state], pattern.Later[state], values[m..], count);
            }
        }

        for (int i = pattern.Order.Length - 1; i >= 0; i--)
        {
            int state = pattern.Order[i];
            for (int m = 0; m < count; m++)
            {
                Spread(values[state * count + m], lower[state], pattern.Earlier[state], values[m..], count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(Modes factor, Modes[] entries, int[] states, Span<Modes> target, int stride)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            target[states[i] * stride] += factor * entries[i];
        }
    }
}
