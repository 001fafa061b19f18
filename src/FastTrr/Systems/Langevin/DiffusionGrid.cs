using FastTrr.Exact;
using FastTrr.Formulas.Indexed;
using FastTrr.Systems.Langevin.Equilibrium;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin;

/// <summary>
/// One overdamped coordinate as a master equation between the cells of a grid, with the rates
/// D/Δx²·e^(−βΔU/2). Its error falls as Δx², so the solver extrapolates from two grids.
/// </summary>
internal sealed class DiffusionGrid
{
    private const int FewestCells = 48;
    private const int MostCells = 4096;

    /// <summary>The coarse grid has this many cells in the shortest length that matters.</summary>
    private const double CellsPerLength = 4;

    /// <summary>However strong the drive, the grid ends so many kT up, before the weights underflow.</summary>
    private const double HighestEnergy = 300;

    /// <summary>An observable with jumps is averaged over this many points on each side of a cell's middle.</summary>
    private const int PointsPerCell = 256;

    private readonly Mechanics mechanics;
    private readonly EnergyProfile profile;
    private readonly double? period;
    private readonly double diffusivity;
    private readonly double low;
    private readonly double high;

    private DiffusionGrid(Mechanics mechanics, EnergyProfile profile, Study study)
    {
        this.mechanics = mechanics;
        this.profile = profile;
        period = mechanics.Arrays[0].Period;
        diffusivity = 1 / (mechanics.Beta * mechanics.Arrays[0].Friction[0]);

        var run = study.Settings;
        int outermostSetup = (run.Order + run.Accuracy) / 2;
        double strongestDrive = outermostSetup * run.Epsilon * study.Drive.Peak;
        double[] reached = period is null
            ? [.. new[] { 0, strongestDrive, -strongestDrive }.SelectMany(PositionsReached)]
            : [.. profile.Points.Select(point => point.Position)];
        low = reached.Min();
        high = reached.Max();
    }

    public static ExactProblem Pose(LangevinSystem system, Study study)
    {
        if (system.Mechanics.HasInertia || system.Equilibrium is not BoltzmannTable table)
        {
            throw InputException.Because($"a Langevin system is solved exactly only for one overdamped coordinate");
        }

        var grid = new DiffusionGrid(system.Mechanics, table.Profile, study);
        int cells = grid.CountCells(system.Forces[0].Stiffness, study.Settings.End / study.Settings.Intervals);

        // The grid runs in continuous time, whatever step the simulation takes.
        var settings = study.Settings with { TimeStep = null };
        return new ExactProblem(grid.Equation(2 * cells), study.Drive, settings)
        {
            Coarser = new ExactProblem(grid.Equation(cells), study.Drive, settings),
        };
    }

    /// <summary>The points that carry weight in the equilibrium under a constant drive.</summary>
    private IEnumerable<double> PositionsReached(double drive)
    {
        var points = profile.Points.Where(point => point.Energy - profile.Lowest < HighestEnergy).ToArray();
        double[] tilted = new double[points.Length];
        double work = 0;
        for (int i = 0; i < points.Length; i++)
        {
            if (i > 0 && drive != 0)
            {
                work += Flux(points[i - 1].Position, points[i].Position);
            }

            tilted[i] = points[i].Energy - drive * work;
        }

        double lowest = tilted.Min();
        return points.Where((_, i) => tilted[i] - lowest < EnergyProfile.Unvisited).Select(point => point.Position);
    }

    /// <summary>The cells must resolve the wells, the barriers, and the diffusion within one output interval.</summary>
    private int CountCells(double stiffness, double interval)
    {
        double ofWells = 1 / Math.Sqrt(mechanics.Beta * stiffness);
        double ofDiffusion = Math.Sqrt(2 * diffusivity * interval);
        double shortest = Math.Min(ofWells, Math.Min(ofDiffusion, NarrowestBarrier(Math.Min(ofWells, high - low) / 2)));
        return (int)Math.Clamp(Math.Ceiling(CellsPerLength * (high - low) / shortest), FewestCells, MostCells);
    }

    /// <summary>1/√(−βU″) where the energy curves down the most, as seen over a given distance.</summary>
    private double NarrowestBarrier(double distance)
    {
        double Bend(EnergyProfile.Point point) => 2 * point.Energy
            - profile.EnergyAt(point.Position - distance)
            - profile.EnergyAt(point.Position + distance);

        double sharpest = profile.Points.Where(point => point.Position >= low && point.Position <= high).Max(Bend);
        return sharpest > 0 ? distance / Math.Sqrt(sharpest) : double.PositiveInfinity;
    }

    /// <summary>What a move adds to S′, per unit of h.</summary>
    private double Flux(double from, double to)
    {
        double change = mechanics.Potential.ValueAt([to]) - mechanics.Potential.ValueAt([from]);
        double work = (mechanics.Forces[0]?.ValueAt([(from + to) / 2]) ?? 0) * (to - from);
        return mechanics.Beta * (change + work);
    }

    private MasterEquation Equation(int cells)
    {
        double width = (high - low) / cells;
        double[] middles = [.. Enumerable.Range(0, cells).Select(cell => low + (cell + 0.5) * width)];
        double[] energies = [.. middles.Select(x => Math.Min(profile.EnergyAt(x) - profile.Lowest, HighestEnergy))];
        var links = new Link[period is null ? cells - 1 : cells];
        var edges = new Edge[2 * links.Length];
        for (int from = 0; from < links.Length; from++)
        {
            int to = (from + 1) % cells;
            double downhill = Math.Exp((energies[from] - energies[to]) / 2);
            double hopping = diffusivity / (width * width);
            double w = Flux(middles[from], middles[from] + width);
            links[from] = new Link(from, to, Rate: hopping * downhill, Reverse: hopping / downhill);
            edges[Adjacency.Forward(from)] = new Edge(to, links[from].Rate, Tilt: w / 2, Entropy: w);
            edges[Adjacency.Backward(from)] = new Edge(from, links[from].Reverse, Tilt: -w / 2, Entropy: -w);
        }

        double partition = energies.Sum(energy => Math.Exp(-energy));
        double[] InCells(IndexedFormula formula) => Array.ConvertAll(middles, x => ValueInCell(formula, x, width));
        return new MasterEquation
        {
            Equilibrium = Array.ConvertAll(energies, energy => Math.Exp(-energy) / partition),
            Links = links,
            Edges = edges,
            Outgoing = new Adjacency(cells, links),
            Observables = [.. mechanics.Observables.Select(InCells)],
        };
    }

    /// <summary>
    /// A jump's place within a cell would spoil the extrapolation, so such an observable is averaged with the
    /// weights by which the density is interpolated between the cells' middles.
    /// </summary>
    private static double ValueInCell(IndexedFormula formula, double middle, double width)
    {
        if (!formula.HasBranches)
        {
            return formula.ValueAt([middle]);
        }

        double sum = 0;
        for (int point = -PointsPerCell; point < PointsPerCell; point++)
        {
            double offset = (point + 0.5) / PointsPerCell;
            sum += (1 - Math.Abs(offset)) * formula.ValueAt([middle + offset * width]);
        }

        return sum / PointsPerCell;
    }
}
