using FastTrr.Formulas;
using FastTrr.Input;

namespace FastTrr.Protocols;

/// <summary>
/// Turns a formula in t into a <see cref="Waveform"/>, or refuses it. It first finds every switch
/// of a piecewise function, then halves the stretches between them until polynomials fit.
/// </summary>
internal sealed class FormulaResolver(Formula formula, double end)
{
    private const int Nodes = 16;

    /// <summary>Values this small, as in the far tail of a pulse, have lost their precision.</summary>
    private const double Underflow = 1e-290;

    /// <summary>Instructions that may be run before giving up: a second or two.</summary>
    private const long Effort = 150_000_000;

    private readonly double finest = Math.ScaleB(end, -50);
    private readonly List<double> edges = [0];
    private readonly List<double[]> pieces = [];
    private long spent;
    private double peak, doubtfulUntil = -1;

    public Waveform Resolve()
    {
        for (int i = 0; i <= 64; i++)
        {
            Value(end * i / 64);
        }

        List<double> switches = [0];
        FindSwitches(0, end, switches);
        switches.Add(end);
        for (int i = 1; i < switches.Count; i++)
        {
            Cover(switches[i - 1], switches[i]);
        }

        return new Waveform([.. edges], [.. pieces]);
    }

    private void FindSwitches(double from, double to, List<double> switches)
    {
        var bounds = Enclose(from, to);
        if ((bounds.Hazards & Hazards.Switch) == Hazards.None)
        {
            return;
        }

        if (!bounds.Hazards.HasFlag(Hazards.Jump) && bounds.Width * (to - from) <= 1e-13 * peak * end)
        {
            // Branches that merely touch can never be told apart, and need not be. Fence off the doubtful stretch.
            if (from == doubtfulUntil && switches.Count > 1 && switches[^1] == from)
            {
                switches.RemoveAt(switches.Count - 1);
            }
            else
            {
                AddSwitch(from, switches);
            }

            AddSwitch(doubtfulUntil = to, switches);
        }
        else if (to - from > finest)
        {
            FindSwitches(from, (from + to) / 2, switches);
            FindSwitches((from + to) / 2, to, switches);
        }
        else
        {
            AddSwitch(to, switches);
        }
    }

    private void AddSwitch(double time, List<double> switches)
    {
        if (time - switches[^1] > 64 * finest && end - time > 64 * finest)
        {
            Value(time);
            switches.Add(time);
        }
    }

    private void Cover(double from, double to)
    {
        // Rounding blurs a switch, so look only at the inside of the stretch.
        double inset = Math.Min(4 * finest, (to - from) / 4), middle = (from + to) / 2;
        bool gentle = !Enclose(from + inset, to - inset).Hazards.HasFlag(Hazards.Steep);
        if (gentle && Fit(from, to) is { } series)
        {
            Add(to, series);
        }
        else if (to - from > 16 * finest)
        {
            Cover(from, middle);
            Cover(middle, to);
        }
        else
        {
            // A cusp, as of sqrt(t) at 0, is harmless on so short a stretch. A pole or a spike between its ends is not.
            var (value, first, last, bounds) = (Value(middle), Value(from), Value(to), Enclose(from, to));
            bool settled = bounds.Width - Math.Abs(last - first) <= 1e-3 * peak || (bounds.Hazards.HasFlag(Hazards.Jump) && double.IsFinite(bounds.Width));
            Add(to, settled ? [value] : throw InputException.At(Protocol.Key, $"{Spelling.Quote(formula.Text)} is not finite, or cannot be resolved, near t = {middle:g6}"));
        }
    }

    private double[]? Fit(double from, double to)
    {
        double At(double x) => Value(from + (to - from) * (x + 1) / 2);
        double probe = At(0.3);
        if (Enclose(from, to).Width == 0)
        {
            return [probe];
        }

        Spend(Nodes * Nodes * 4, from);
        double[] series = Chebyshev.Fit(At, Nodes);
        double error = Math.Abs(series[^1]) + Math.Abs(series[^2]) + Math.Abs(Chebyshev.Evaluate(series, 0.3) - probe);

        // On a short stretch the rounding of t itself shows, and matters as little.
        double tolerance = peak * Math.Clamp(1e-14 * end / (to - from), 1e-12, 1e-6);
        return error <= Math.Max(tolerance, Underflow) ? Chebyshev.Trim(series) : null;
    }

    private void Add(double to, double[] series)
    {
        edges.Add(to);
        pieces.Add(series);
        if (pieces.Count > Limits.ProtocolPieces)
        {
            throw TooIntricate(to);
        }
    }

    private Enclosure Enclose(double from, double to)
    {
        Spend(4 * formula.Length, from);
        return formula.Enclose(from, to);
    }

    private double Value(double time)
    {
        Spend(formula.Length, time);
        double value = formula.Evaluate(time);
        peak = Math.Max(peak, Math.Abs(value));
        return double.IsFinite(value)
            ? value
            : throw InputException.At(Protocol.Key, $"{Spelling.Quote(formula.Text)} is not finite at t = {time:g6}");
    }

    private void Spend(int instructions, double time)
    {
        if ((spent += instructions) > Effort)
        {
            throw TooIntricate(time);
        }
    }

    private InputException TooIntricate(double time) =>
        InputException.At(Protocol.Key, $"{Spelling.Quote(formula.Text)} cannot be resolved: it switches or oscillates too often before t = {time:g6}");
}
