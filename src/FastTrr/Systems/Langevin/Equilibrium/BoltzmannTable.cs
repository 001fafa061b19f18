using System.Runtime.CompilerServices;
using FastTrr.Formulas.Indexed;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Model;
using MathNet.Numerics.Distributions;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>
/// The equilibrium of a single coordinate: e^(−βU) in narrow cells, from which starts are drawn exactly.
/// </summary>
internal sealed class BoltzmannTable : ILangevinEquilibrium, IStartPlan
{
    /// <summary>βU changes by about 0.01 at most within a cell, so a uniform density there is right to 1e-5.</summary>
    private const int CellsPerProfileStep = 16;

    /// <summary>Cells more kT than this above the lowest are never drawn, even in 1e15 samples.</summary>
    private const double NeverDrawn = 40;

    /// <summary>Maxwell's distribution is followed to this many standard deviations.</summary>
    private const double WidestNormal = 6;

    private const int OperationsPerDraw = 30;
    private const int PointsKept = 256;
    private const int Velocities = 32;
    private const int Shortcuts = 1 << 14;

    private readonly Mechanics mechanics;
    private readonly Cell[] cells;

    /// <summary>The probability of all cells before each, and then 1.</summary>
    private readonly double[] below;

    /// <summary>For each of equal ranges of probability, the first cell that it reaches into.</summary>
    private readonly int[] shortcuts;

    public BoltzmannTable(Mechanics mechanics, SearchStart start)
    {
        this.mechanics = mechanics;
        Profile = new EnergyProfile(mechanics, start);
        cells = [.. Profile.Points.Zip(Profile.Points.Skip(1), CellsBetween).SelectMany(step => step)];
        double[] weights = [.. cells.Select(cell => cell.Weight)];
        below = Cumulative(weights);
        shortcuts = FindShortcuts();

        Positions = [Typical.Of([.. cells.Select(cell => cell.Middle)], weights)];
        Watched = WatchedQuantities.Name(mechanics, mechanics.Watched.Select(formula => Average(formula, weights)));
        var quantiles = Enumerable.Range(0, PointsKept).Select(i => Quantile((i + 0.5) / PointsKept));
        Points = [.. quantiles.Select(position => new double[][] { [position] })];
    }

    public EnergyProfile Profile { get; }

    public IReadOnlyList<Typical> Positions { get; }

    public IReadOnlyList<Watched> Watched { get; }

    public IReadOnlyList<double[][]> Points { get; }

    public double? BurnIn => null;

    public string Method => "drawn exactly, from a table of the Boltzmann weight";

    public double BurnInOperations => 0;

    public double DrawOperations => OperationsPerDraw * Wide.MostLanes;

    public IStartPlan Plan(double? burnIn, double sampleOperations) => this;

    public IStarts Create(int vectorWidth, int lanes) => new Starts(this, lanes);

    private static double[] Cumulative(double[] weights)
    {
        double[] sums = new double[weights.Length + 1];
        for (int cell = 0; cell < weights.Length; cell++)
        {
            sums[cell + 1] = sums[cell] + weights[cell];
        }

        return Array.ConvertAll(sums, sum => sum / sums[^1]);
    }

    private IEnumerable<Cell> CellsBetween(EnergyProfile.Point from, EnergyProfile.Point to)
    {
        if (Math.Min(from.Energy, to.Energy) - Profile.Lowest > NeverDrawn)
        {
            yield break;
        }

        double width = (to.Position - from.Position) / CellsPerProfileStep;
        for (int i = 0; i < CellsPerProfileStep; i++)
        {
            double middle = from.Position + (i + 0.5) * width;
            double weight = width * Math.Exp(Profile.Lowest - Profile.EnergyAt(middle));
            if (weight > 0)
            {
                yield return new Cell(middle, width, weight);
            }
        }
    }

    private int[] FindShortcuts()
    {
        int[] found = new int[Shortcuts];
        for (int range = 1; range < Shortcuts; range++)
        {
            found[range] = CellFrom(found[range - 1], (double)range / Shortcuts);
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellFrom(int cell, double probability)
    {
        while (below[cell + 1] <= probability)
        {
            cell++;
        }

        return cell;
    }

    /// <summary>The position below which the coordinate lies with a given probability, which is less than 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Quantile(double probability)
    {
        int cell = CellFrom(shortcuts[(int)(probability * Shortcuts)], probability);
        double share = (probability - below[cell]) / (below[cell + 1] - below[cell]);
        return cells[cell].Middle + (share - 0.5) * cells[cell].Width;
    }

    private Typical Average(IndexedFormula formula, double[] weights)
    {
        var coordinate = mechanics.Arrays[0];
        if (!formula.Names.Contains(coordinate.VelocityName) || coordinate.Mass is null)
        {
            return Typical.Of([.. cells.Select(cell => formula.ValueAt([cell.Middle]))], weights);
        }

        // Maxwell's distribution on an even grid.
        double thermal = 1 / Math.Sqrt(mechanics.Beta * coordinate.Mass[0]);
        double spacing = 2 * WidestNormal / Velocities;
        double[] normals = [.. Enumerable.Range(0, Velocities).Select(i => spacing * (i + 0.5) - WidestNormal)];
        var values = cells.SelectMany(cell => normals.Select(z => formula.ValueAt([cell.Middle], [z * thermal])));
        var jointWeights = weights.SelectMany(weight => normals.Select(z => weight * Normal.PDF(0, 1, z)));
        return Typical.Of([.. values], [.. jointWeights]);
    }

    private readonly record struct Cell(double Middle, double Width, double Weight);

    private sealed class Starts(BoltzmannTable table, int mostLanes) : IStarts
    {
        private readonly Rows position = new RowLayout(Bank.State).AddPositions(table.mechanics, table.Positions)[0];
        private readonly LaneMemory memory = new(rows: 1, mostLanes);
        private ScalarStream random;

        public void Begin(RandomStreams streams, int lanes, CancellationToken cancellation) =>
            random = streams.Scalar(RandomStreams.Purpose.Starts);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public LaneMemory Draw(int lanes)
        {
            foreach (ref float lane in memory[position][..lanes])
            {
                lane = position.Stored(table.Quantile(random.NextUniform()));
            }

            return memory;
        }

        /// <summary>Exact draws need no check.</summary>
        public void Finish(Span<double> gauges) => gauges.Clear();
    }
}
