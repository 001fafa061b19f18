using FastTrr.Formulas;
using FastTrr.Input;

namespace FastTrr.Protocols;

/// <summary>
/// Looks at a protocol's formula between time 0 and the end, and refuses it when a value is not finite
/// or the looking takes too long.
/// </summary>
internal sealed class FormulaProbe(Formula formula, double end)
{
    /// <summary>Instructions that may be run before giving up: a second or two.</summary>
    private const long MostEffort = 150_000_000;

    /// <summary>Interval arithmetic evaluates an operation at up to four corners.</summary>
    private const int EnclosureCost = 4;

    /// <summary>After this many halvings of the whole time, only a few bits of a double are left.</summary>
    private const int MostHalvings = 50;

    private long effort;

    public double End => end;

    /// <summary>The shortest stretch of time whose ends can be told apart.</summary>
    public double Resolution { get; } = Math.ScaleB(end, -MostHalvings);

    /// <summary>The largest |h| that has been seen so far, which sets the scale of all tolerances.</summary>
    public double Peak { get; private set; }

    public double ValueAt(double time)
    {
        Spend(formula.Length, time);
        double value = formula.Evaluate(time);
        if (!double.IsFinite(value))
        {
            throw Fault($"is not finite at t = {time:g6}");
        }

        Peak = Math.Max(Peak, Math.Abs(value));
        return value;
    }

    /// <summary>Makes sure that h is finite at a time, and lets it count towards the peak.</summary>
    public void Visit(double time) => ValueAt(time);

    public Enclosure Enclose(double from, double to)
    {
        Spend(EnclosureCost * formula.Length, from);
        return formula.Enclose(from, to);
    }

    /// <summary>Counts work that is done near a time.</summary>
    public void Spend(int instructions, double time)
    {
        effort += instructions;
        if (effort > MostEffort)
        {
            throw TooIntricate(time);
        }
    }

    public InputException TooIntricate(double time) =>
        Fault($"cannot be resolved: it switches or oscillates too often before t = {time:g6}");

    /// <summary>An error that quotes the formula, followed by what is wrong with it.</summary>
    public InputException Fault(FormattableString cause) =>
        InputException.At(Protocol.Key, $"{Spelling.Quote(formula.Text)}", cause);
}
