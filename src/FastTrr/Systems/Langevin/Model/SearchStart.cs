using FastTrr.Simd;

namespace FastTrr.Systems.Langevin.Model;

/// <summary>Where the search for the equilibrium begins, and the lengths over which the energy changes there.</summary>
internal sealed class SearchStart
{
    private const int MostTries = 64;

    /// <summary>The steps of formulas that the tries may take together: a fraction of a second.</summary>
    private const double Budget = 2e7;

    /// <summary>Lengths are sought between the powers of two with plus and minus this exponent.</summary>
    private const int WidestExponent = 200;

    private readonly Mechanics mechanics;

    public SearchStart(Mechanics mechanics)
    {
        this.mechanics = mechanics;
        Positions = LowestOfSomeTries();
        ThermalLengths = [.. Enumerable.Range(0, mechanics.Arrays.Length).Select(ThermalLength)];
    }

    /// <summary>By array and element. The energy is finite there.</summary>
    public double[][] Positions { get; }

    /// <summary>For each array, about the distance over which an element changes the energy by kT.</summary>
    public double[] ThermalLengths { get; }

    public static InputException NotConfined(string coordinate) => InputException.At(
        Mechanics.EnergyKey,
        $"does not confine {coordinate}, so there is no equilibrium to start from.",
        $"Add a trap, or give the coordinate a period");

    public static InputException Unbounded() => InputException.At(
        Mechanics.EnergyKey,
        $"is unbounded below, so there is no equilibrium to start from. Check its signs, and its highest powers");

    /// <summary>A point drawn evenly from the ranges that the user gave.</summary>
    public static double[][] Draw(Mechanics mechanics, ref ScalarStream random)
    {
        double[][] point = [.. mechanics.Arrays.Select(array => new double[array.Count])];
        foreach (var (array, elements) in mechanics.Arrays.Zip(point))
        {
            for (int i = 0; i < elements.Length; i++)
            {
                elements[i] = array.StartLow[i] + random.NextUniform() * (array.StartHigh[i] - array.StartLow[i]);
            }
        }

        return point;
    }

    private double[][] LowestOfSomeTries()
    {
        var random = new ScalarStream(key: 0);
        double lowest = double.PositiveInfinity;
        double[][]? best = null;
        for (int tried = 0; tried < Math.Clamp(Budget / mechanics.Energy.Cost, 1, MostTries); tried++)
        {
            double[][] point = Draw(mechanics, ref random);
            double energy = mechanics.Energy.ValueAt(point);
            if (double.IsFinite(energy) && energy < lowest)
            {
                lowest = energy;
                best = point;
            }
        }

        return best ?? throw InputException.At(
            Mechanics.EnergyKey,
            $"is not finite where the coordinates start. Give them a start, or a range [low, high], where it is");
    }

    /// <summary>Bisects on the exponent, since the unit of length could be anything.</summary>
    private double ThermalLength(int array)
    {
        var coordinates = mechanics.Arrays[array];
        int element = coordinates.Count / 2;
        double start = Positions[array][element];
        double EnergyAt(double position)
        {
            double[][] moved = [.. Positions];
            moved[array] = [.. Positions[array]];
            moved[array][element] = position;
            return mechanics.Beta * mechanics.Energy.ValueAt(moved);
        }

        // Each side is measured by itself, since the start may lie on a jump or at the edge of the formula's domain.
        double justAbove = EnergyAt(Math.BitIncrement(start));
        double justBelow = EnergyAt(Math.BitDecrement(start));
        bool Matters(double length)
        {
            double upwards = Math.Abs(EnergyAt(start + length) - justAbove);
            double downwards = Math.Abs(EnergyAt(start - length) - justBelow);
            bool leavesDomain = double.IsNaN(upwards) && double.IsNaN(downwards);
            return upwards >= 1 || downwards >= 1 || leavesDomain || length >= coordinates.Period / Math.Tau;
        }

        int below = -WidestExponent;
        int above = WidestExponent;
        while (above - below > 1)
        {
            int middle = (below + above) / 2;
            if (Matters(Math.ScaleB(1, middle)))
            {
                above = middle;
            }
            else
            {
                below = middle;
            }
        }

        if (above == WidestExponent)
        {
            throw NotConfined(coordinates.NameOf(element));
        }

        return Math.ScaleB(1, above);
    }
}
