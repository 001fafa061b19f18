using FastTrr.Input;
using FastTrr.Programs;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Sampling;

/// <summary>
/// Measures whether a block's samples remember where their chains began. Neighbouring lanes begin at different
/// points. If both have forgotten, the one that began higher in some quantity is as often lower as higher.
/// </summary>
internal sealed class StartMemory
{
    /// <summary>A memory below this share of the spread leaves a bias far smaller still.</summary>
    private const double Negligible = 0.01;

    /// <summary>Each quantity has a gauge for its value, and one for its squared fluctuation.</summary>
    private const int GaugesPerQuantity = 2;

    private readonly IReadOnlyList<Watched> quantities;
    private readonly IReadOnlyList<Rows> rows;
    private readonly int[,] firstBeganHigher;
    private readonly double[] sums;
    private long pairs;

    /// <param name="quantities">What is watched.</param>
    /// <param name="rows">Where the chains show each of them.</param>
    /// <param name="lanes">The most lanes in use.</param>
    public StartMemory(IReadOnlyList<Watched> quantities, IReadOnlyList<Rows> rows, int lanes)
    {
        this.quantities = quantities;
        this.rows = rows;
        sums = new double[CountGauges(quantities.Count)];
        firstBeganHigher = new int[sums.Length, lanes / 2];
    }

    public static int CountGauges(int quantities) => GaugesPerQuantity * quantities;

    /// <summary>The strongest memory that is beyond doubt, if there is any.</summary>
    /// <param name="quantities">What was watched.</param>
    /// <param name="totals">A run's accumulator.</param>
    /// <param name="firstGauge">Where these gauges start in it.</param>
    /// <param name="remedy">What the user can do.</param>
    public static IEnumerable<Finding> Check(
        IReadOnlyList<Watched> quantities, Welford totals, int firstGauge, string remedy)
    {
        double Memory(int gauge) => totals.Means[firstGauge + gauge];

        return Enumerable.Range(0, CountGauges(quantities.Count))
            .Where(gauge => Memory(gauge) > Negligible)
            .Where(gauge => Memory(gauge) > Reading.Significant * totals.StandardError(firstGauge + gauge))
            .OrderByDescending(Memory)
            .Take(1)
            .Select(gauge => new Finding(
                "The samples do not start in equilibrium, so every response may be off: chains that began apart "
                + Invariant($"still differ in {NameOf(quantities, gauge)}, by {Memory(gauge):g2} standard deviations."),
                remedy));
    }

    /// <summary>Notes where the chains stand before their burn-in.</summary>
    public void Begin(LaneMemory chains, int lanes)
    {
        for (int gauge = 0; gauge < sums.Length; gauge++)
        {
            for (int pair = 0; pair < lanes / 2; pair++)
            {
                firstBeganHigher[gauge, pair] = Difference(chains, gauge, pair).CompareTo(0.0);
            }
        }
    }

    /// <summary>Compares the starts of one wave.</summary>
    public void Add(LaneMemory chains, int lanes)
    {
        for (int gauge = 0; gauge < sums.Length; gauge++)
        {
            for (int pair = 0; pair < lanes / 2; pair++)
            {
                sums[gauge] += firstBeganHigher[gauge, pair] * Difference(chains, gauge, pair);
            }
        }

        pairs += lanes / 2;
    }

    /// <summary>Writes the block's gauges, in standard deviations, and starts afresh.</summary>
    public void Finish(Span<double> gauges)
    {
        for (int gauge = 0; gauge < sums.Length; gauge++)
        {
            gauges[gauge] = sums[gauge] / pairs;
        }

        Array.Clear(sums);
        pairs = 0;
    }

    private static string NameOf(IReadOnlyList<Watched> quantities, int gauge)
    {
        string name = quantities[gauge / GaugesPerQuantity].Name;
        return IsOfSquare(gauge) ? $"the fluctuation of {name}" : name;
    }

    private static bool IsOfSquare(int gauge) => gauge % GaugesPerQuantity == 1;

    private double Difference(LaneMemory chains, int gauge, int pair)
    {
        int quantity = gauge / GaugesPerQuantity;
        var (mean, spread) = quantities[quantity].Typical;
        if (spread == 0)
        {
            return 0;
        }

        var lanes = chains[rows[quantity]];
        double first = (rows[quantity].ValueOf(lanes[2 * pair]) - mean) / spread;
        double second = (rows[quantity].ValueOf(lanes[2 * pair + 1]) - mean) / spread;
        return IsOfSquare(gauge) ? first * first - second * second : first - second;
    }
}
