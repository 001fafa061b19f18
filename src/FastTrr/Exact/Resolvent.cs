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

    /// <summary>Each state's row of L, negated, in the order of <see cref="Elimination.Earlier"/>.</summary>
    private readonly Modes[][] lower;

    /// <summary>Each state's row of U, negated, in the order of <see cref="Elimination.Later"/>.</summary>
    private readonly Modes[][] upper;

    private readonly Modes[] inversePivots;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Resolvent(
        MasterEquation equation,
        Elimination pattern,
        Func<int, double> rateOfEdge,
        Func<int, Modes> shiftOfState,
        CancellationToken cancellation)
    {
        this.pattern = pattern;
        lower = new Modes[equation.States][];
        upper = new Modes[equation.States][];
        inversePivots = new Modes[equation.States];

        // The row in work, as rates to each other state. Every state leaves it empty for the next.
        var row = new Modes[equation.States];

        // The sum of each finished row of U, pivot included. A row of μ − Q starts with the sum μ.
        var rowSums = new Modes[equation.States];
        foreach (int state in pattern.Order)
        {
            cancellation.ThrowIfCancellationRequested();
            rowSums[state] = shiftOfState(state);
            foreach (int edge in equation.Outgoing[state])
            {
                var rate = Modes.Of(rateOfEdge(edge));
                if (pattern.IsComplete)
                {
                    row[equation.Edges[edge].Target] += rate;
                }
                else
                {
                    rowSums[state] += rate;
                }
            }

            EliminateEarlierStates(state, row, rowSums);
            KeepRemainingRates(state, row, rowSums[state]);
        }
    }

    /// <summary>
    /// Replaces b by x, for <paramref name="count"/> right-hand sides that lie together in each state.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Modes> values, int count)
    {
        // Since x is a row, U comes first and L second.
        foreach (int state in pattern.Order)
        {
            for (int m = 0; m < count; m++)
            {
                values[state * count + m] *= inversePivots[state];
                AddMultiple(values[state * count + m], upper[state], pattern.Later[state], values[m..], count);
            }
        }

        for (int i = pattern.Order.Length - 1; i >= 0; i--)
        {
            int state = pattern.Order[i];
            for (int m = 0; m < count; m++)
            {
                AddMultiple(values[state * count + m], lower[state], pattern.Earlier[state], values[m..], count);
            }
        }
    }

    /// <summary>Adds a multiple of a sparse row, whose entries belong to the given states, to a dense one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiple(Modes factor, Modes[] entries, int[] states, Span<Modes> target, int stride)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            target[states[i] * stride] += factor * entries[i];
        }
    }

    /// <summary>Passes each rate into an eliminated state on to where that state leads. Gives the row of L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateEarlierStates(int state, Modes[] row, Modes[] rowSums)
    {
        int[] earlier = pattern.Earlier[state];
        lower[state] = new Modes[earlier.Length];
        for (int i = 0; i < earlier.Length; i++)
        {
            int eliminated = earlier[i];
            var factor = row[eliminated] * inversePivots[eliminated];
            lower[state][i] = factor;
            row[eliminated] = default;
            rowSums[state] += factor * rowSums[eliminated];
            AddMultiple(factor, upper[eliminated], pattern.Later[eliminated], row, stride: 1);
        }

        // What returns to the state itself would have to be subtracted. The pivot is found without it.
        row[state] = default;
    }

    /// <summary>Moves what is left of the row into U, and sums the pivot from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepRemainingRates(int state, Modes[] row, Modes rowSum)
    {
        int[] later = pattern.Later[state];
        upper[state] = new Modes[later.Length];
        var pivot = rowSum;
        for (int i = 0; i < later.Length; i++)
        {
            upper[state][i] = row[later[i]];
            pivot += row[later[i]];
            row[later[i]] = default;
        }

        inversePivots[state] = pivot.Reciprocal();
    }
}
