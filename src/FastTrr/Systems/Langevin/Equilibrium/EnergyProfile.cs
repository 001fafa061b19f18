using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>
/// The energy of a single coordinate, at points close enough to follow it. They are found by walking outwards
/// from the lowest point, over every barrier, until a wall or a great distance ends the walk.
/// </summary>
internal sealed class EnergyProfile
{
    /// <summary>A point this many kT above the lowest has a weight of 1e-11, and no bearing on any result.</summary>
    public const double Unvisited = 25;

    /// <summary>A rise of so many kT is a wall, such as a pole, behind which a formula may mean nothing.</summary>
    private const double Wall = 1e5;

    /// <summary>A fall of so many kT has no bottom.</summary>
    private const double Abyss = 1e15;

    /// <summary>A step may change βU by this much, or by this share of its change since the origin.</summary>
    private const double LargestChange = 0.25;
    private const double LargestShare = 0.05;

    /// <summary>A step may be this share of the distance walked. Only a narrower well can be missed.</summary>
    private const double LongestStep = 1.0 / 256;

    /// <summary>In thermal lengths.</summary>
    private const double ShortestStep = 1e-9;
    private const double Horizon = 1e9;

    private const int MostPoints = 200_000;
    private const int MostRestarts = 50;
    private const int PointsOnCircle = 4096;

    private readonly Mechanics mechanics;
    private readonly double thermalLength;

    public EnergyProfile(Mechanics mechanics, SearchStart start)
    {
        this.mechanics = mechanics;
        thermalLength = start.ThermalLengths[0];
        Points = mechanics.Arrays[0].Period is { } period ? AroundCircle(period) : AlongLine(start.Positions[0][0]);
        Lowest = Points.Min(point => point.Energy);
    }

    /// <summary>By rising position.</summary>
    public IReadOnlyList<Point> Points { get; }

    /// <summary>The lowest βU.</summary>
    public double Lowest { get; }

    /// <summary>βU. Where the formula means nothing, the coordinate cannot go.</summary>
    public double EnergyAt(double position)
    {
        double energy = mechanics.Beta * mechanics.Energy.ValueAt([position]);
        return double.IsNaN(energy) ? double.PositiveInfinity : energy;
    }

    private Point PointAt(double position)
    {
        double energy = EnergyAt(position);
        if (double.IsNegativeInfinity(energy))
        {
            throw SearchStart.Unbounded();
        }

        return new Point(position, energy);
    }

    private Point[] AroundCircle(double period) =>
        [.. Enumerable.Range(0, PointsOnCircle + 1).Select(i => PointAt(period * ((double)i / PointsOnCircle - 0.5)))];

    /// <summary>
    /// The steps are fine only near the origin's energy, so the walk is repeated from any deeper well.
    /// </summary>
    private Point[] AlongLine(double start)
    {
        Point origin = PointAt(start);
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            var leftwards = Walk(origin, direction: -1);
            Point[] points = [.. Enumerable.Reverse(leftwards), origin, .. Walk(origin, direction: 1)];
            Point lowest = points.MinBy(point => point.Energy);
            if (origin.Energy - lowest.Energy <= LargestChange / LargestShare)
            {
                return points;
            }

            origin = lowest;
        }

        throw SearchStart.Unbounded();
    }

    private List<Point> Walk(Point origin, int direction)
    {
        List<Point> points = [];
        Point last = origin;
        double lowest = origin.Energy;
        double step = LongestStep * thermalLength;
        while (last.Energy - lowest < Wall && points.Count < MostPoints)
        {
            double distance = Math.Abs(last.Position - origin.Position);
            if (distance > Horizon * thermalLength || origin.Energy - last.Energy > Abyss)
            {
                break;
            }

            Point next = PointAt(last.Position + direction * step);
            double allowed = Math.Max(LargestChange, LargestShare * Math.Abs(last.Energy - origin.Energy));
            bool canShorten = step > ShortestStep * (thermalLength + distance);
            if (Math.Abs(next.Energy - last.Energy) > allowed && canShorten)
            {
                step /= 2;
                continue;
            }

            points.Add(next);
            last = next;
            lowest = Math.Min(lowest, next.Energy);
            step = Math.Min(1.5 * step, LongestStep * (thermalLength + distance));
        }

        RequireRise(origin, last, lowest);
        return points;
    }

    private void RequireRise(Point origin, Point end, double lowest)
    {
        if (end.Energy - lowest >= Unvisited)
        {
            return;
        }

        throw origin.Energy - end.Energy > Wall
            ? SearchStart.Unbounded()
            : SearchStart.NotConfined(mechanics.Arrays[0].NameOf(0));
    }

    /// <summary>A position and βU there.</summary>
    internal readonly record struct Point(double Position, double Energy);
}
