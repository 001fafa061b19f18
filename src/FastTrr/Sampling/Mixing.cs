namespace FastTrr.Sampling;

/// <summary>How long chains take to forget where they were, in all that a study looks at.</summary>
/// <param name="Moves">The moves after which no memory showed, or else the most that were tried.</param>
/// <param name="Forgets">Whether they did forget.</param>
internal sealed record Mixing(long Moves, bool Forgets)
{
    /// <summary>
    /// A memory too weak to see is still up to a quarter. After four times the moves it is below one percent,
    /// and blocks start from a pilot's chains, which were near the equilibrium already.
    /// </summary>
    private const int Margin = 4;

    /// <summary>In standard errors. A false alarm only doubles the burn-in.</summary>
    private const double Visible = 3;

    public long BurnInMoves => Margin * Moves;

    /// <summary>Moves the chains on by 2, 4, 8, … moves, until one such round leaves no trace of its start.</summary>
    public static Mixing Measure(IChains chains, double mostMoves)
    {
        double[][] before = chains.Watch();
        for (long moves = 2; ; moves *= 2)
        {
            chains.Move(moves);
            double[][] after = chains.Watch();
            bool forgets = !before.Zip(after, Remembers).Contains(true);
            if (forgets || 2 * moves > mostMoves)
            {
                return new Mixing(moves, forgets);
            }

            before = after;
        }
    }

    /// <summary>The means and spreads of what the chains watch, over some more rounds.</summary>
    public static Typical[] Average(IChains chains, int rounds, long movesPerRound)
    {
        List<double[][]> seen = [];
        for (int round = 0; round < rounds; round++)
        {
            chains.Move(movesPerRound);
            seen.Add(chains.Watch());
        }

        return [.. seen[0].Select((_, quantity) => Typical.Of([.. seen.SelectMany(round => round[quantity])]))];
    }

    /// <summary>Two wells may differ only in their width, so the squared fluctuation is tested too.</summary>
    private static bool Remembers(double[] before, double[] after)
    {
        double mean = after.Average();
        double[] Squared(double[] values) => Array.ConvertAll(values, value => (value - mean) * (value - mean));

        return IsCorrelatedOrDrifts(before, after) || IsCorrelatedOrDrifts(Squared(before), Squared(after));
    }

    private static bool IsCorrelatedOrDrifts(double[] before, double[] after)
    {
        var first = Typical.Of(before);
        var second = Typical.Of(after);
        double covariance = before.Zip(after, (a, b) => (a - first.Mean) * (b - second.Mean)).Average();
        double allowed = Visible / Math.Sqrt(before.Length);

        bool isCorrelated = covariance > allowed * first.Spread * second.Spread;
        bool drifts = Math.Abs(second.Mean - first.Mean) > allowed * double.Hypot(first.Spread, second.Spread);
        return isCorrelated || drifts;
    }
}
