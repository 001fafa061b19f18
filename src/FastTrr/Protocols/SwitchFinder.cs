using FastTrr.Formulas;

namespace FastTrr.Protocols;

/// <summary>Finds by bisection the times at which a formula jumps or changes its branch.</summary>
internal sealed class SwitchFinder(FormulaProbe probe)
{
    /// <summary>A kink need not be located if the area in doubt is below this share of peak × end.</summary>
    private const double NegligibleArea = 1e-13;

    /// <summary>Switches that are closer than this are one, which rounding has blurred.</summary>
    private readonly double leastGap = 64 * probe.Resolution;

    private readonly List<double> switches = [0];

    /// <summary>The end of the last stretch that was fenced off.</summary>
    private double? fencedUntil;

    /// <summary>Time 0, every switch in order, and the end.</summary>
    public List<double> Find()
    {
        Search(0, probe.End);
        switches.Add(probe.End);
        return switches;
    }

    private void Search(double from, double to)
    {
        Enclosure bounds = probe.Enclose(from, to);
        if (!bounds.Risks(Hazards.Switch))
        {
            return;
        }

        double areaInDoubt = bounds.Width * (to - from);
        if (!bounds.Risks(Hazards.Jump) && areaInDoubt <= NegligibleArea * probe.Peak * probe.End)
        {
            FenceOff(from, to);
        }
        else if (to - from > probe.Resolution)
        {
            double middle = (from + to) / 2;
            Search(from, middle);
            Search(middle, to);
        }
        else
        {
            Add(to);
        }
    }

    /// <summary>
    /// Branches that merely touch can never be told apart, and need not be.
    /// The doubtful stretch becomes a piece of its own, together with any that it adjoins.
    /// </summary>
    private void FenceOff(double from, double to)
    {
        bool adjoinsLast = from == fencedUntil && switches.Count > 1 && switches[^1] == from;
        if (adjoinsLast)
        {
            switches.RemoveAt(switches.Count - 1);
        }
        else
        {
            Add(from);
        }

        Add(to);
        fencedUntil = to;
    }

    private void Add(double time)
    {
        if (time - switches[^1] > leastGap && probe.End - time > leastGap)
        {
            probe.Visit(time);
            switches.Add(time);
        }
    }
}
