using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Tests.Jump;

/// <summary>Probabilities too small to sample, checked by counting the random numbers that lead to them.</summary>
public class JumpTableTests
{
    private const int Hub = 0;
    private const long Picks = 1L << 32;
    private const long Uniforms = 1L << 31;
    private const double RelativeTolerance = 1e-3;

    /// <summary>The spokes of a star, and the rate into the rarest.</summary>
    public static TheoryData<int, double> Stars => new() { { 2, 1e-9 }, { 7, 1e-9 }, { 3000, 1e-9 }, { 3, 1e-15 } };

    [Theory]
    [MemberData(nameof(Stars))]
    public void EveryEdgeIsTakenAtItsRateHoweverRare(int spokes, double rareRate)
    {
        var star = Star(spokes, rareRate);

        double[] chances = ChancesToJumpFromHub(TablesOf(star));

        // The rates out of the hub add up to 1, so each is also its edge's share of the jumps.
        double total = chances.Sum();
        Assert.All(star.Transitions, (transition, spoke) =>
        {
            double share = chances[spoke + 1] / total;
            Assert.Equal(1, share / transition.Rate, RelativeTolerance);
        });
    }

    [Theory]
    [MemberData(nameof(Stars))]
    public void EveryStateStartsWithItsProbabilityHoweverRare(int spokes, double rareRate)
    {
        var star = Star(spokes, rareRate);

        double[] chances = ChancesToStart(TablesOf(star));

        Assert.All(star.Equilibrium, (p, state) => Assert.Equal(1, chances[state] / p, RelativeTolerance));
    }

    [Fact]
    public void EveryOutcomeGetsAtLeastOnePick()
    {
        foreach (double[] weights in RandomWeights())
        {
            long[] counts = AliasTable.Apportion(weights, Picks, least: 1);

            Assert.True(counts.Min() >= 1);
        }
    }

    [Fact]
    public void AliasColumnsHoldExactlyTheirCounts()
    {
        foreach (double[] weights in RandomWeights())
        {
            long[] counts = AliasTable.Apportion(weights, Picks, least: 1);
            int columns = AliasTable.ColumnsFor(weights.Length);
            long height = Picks / columns;

            var table = AliasTable.Pack(counts, columns, height);

            long[] packed = new long[counts.Length];
            foreach (var column in table)
            {
                packed[column.First] += column.Count;
                packed[column.Second] += height - column.Count;
            }

            Assert.Equal(counts, packed);
        }
    }

    /// <summary>Sets of weights that are equal, of one size, or spread over thirteen decades.</summary>
    private static IEnumerable<double[]> RandomWeights()
    {
        var random = new Random(10);
        for (int trial = 0; trial < 500; trial++)
        {
            bool areEqual = trial % 3 == 0;
            double logRange = trial % 2 == 0 ? 0 : 30;
            double[] weights = new double[random.Next(1, 40)];
            for (int i = 0; i < weights.Length; i++)
            {
                weights[i] = areEqual ? 1 : Math.Exp(-logRange * random.NextDouble() - random.NextDouble());
            }

            yield return weights;
        }
    }

    /// <summary>The first spoke is entered at the rare rate, and the others share a rate of 1.</summary>
    private static Network Star(int spokes, double rareRate)
    {
        string[] states = [.. Enumerable.Range(0, spokes + 1).Select(state => $"s{state}")];
        double commonRate = 1.0 / (spokes - 1);
        var transitions = states
            .Skip(1)
            .Select((spoke, i) => new Transition(states[Hub], spoke, i == 0 ? rareRate : commonRate, Reverse: 1));
        return new Network(states, transitions);
    }

    private static JumpTables TablesOf(Network network)
    {
        double[] noPotential = new double[network.States.Count];
        var study = new Study(network, noPotential, Protocol.Step, [], new RunSettings { End = 1 });
        return new CompiledJumps(study).Tables;
    }

    /// <summary>For each state, the chance that an event in the hub proposes a jump to it and accepts it.</summary>
    private static double[] ChancesToJumpFromHub(JumpTables tables)
    {
        // A handle is the state's first slot, plus a run of ones that is its number of columns less one.
        int handle = tables.Handles[Hub];
        int firstSlot = handle & (handle + 1);
        int columns = handle - firstSlot + 1;
        double[] chances = new double[tables.Equation.States];
        for (int column = 0; column < columns; column++)
        {
            // The column's picks are int.MinValue + column + k·columns. Those up to the threshold take its first slot.
            int slot = firstSlot + column;
            long threshold = BitConverter.SingleToInt32Bits(Read(tables, slot, Field.Threshold));
            double picksOfFirst = Math.Floor((double)(threshold - int.MinValue - column) / columns) + 1;
            Propose(slot, picksOfFirst / Picks);
            Propose(slot + columns, 1.0 / columns - picksOfFirst / Picks);
        }

        return chances;

        void Propose(int slot, double chance)
        {
            double acceptingUniforms = Math.Round(Math.Exp(Read(tables, slot, Field.LogShare)) * Uniforms);
            chances[TargetOf(tables, slot)] += chance * Math.Min(1, acceptingUniforms / Uniforms);
        }
    }

    private static double[] ChancesToStart(JumpTables tables)
    {
        int columns = tables.Starts.ColumnMask + 1;
        double[] chances = new double[tables.Equation.States];
        for (int column = 0; column < columns; column++)
        {
            var quad = tables.Starts.Columns.Span[(Quad.Floats * column)..];
            double rareProbability = quad[StartTable.RareProbability];
            int rareSlot = BitConverter.SingleToInt32Bits(quad[StartTable.RareSlot]);
            int commonSlot = BitConverter.SingleToInt32Bits(quad[StartTable.CommonSlot]);
            chances[TargetOf(tables, rareSlot)] += rareProbability / columns;
            chances[TargetOf(tables, commonSlot)] += (1 - rareProbability) / columns;
        }

        return chances;
    }

    private static float Read(JumpTables tables, int slot, int field) =>
        tables.Records.Span[slot * tables.RecordLength + field];

    private static int TargetOf(JumpTables tables, int slot) => tables.Equation.Edges[tables.Edges[slot]].Target;
}
