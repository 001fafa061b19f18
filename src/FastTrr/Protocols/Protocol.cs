using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.Protocols;

namespace FastTrr;

/// <summary>How a tabulated protocol continues between its times.</summary>
public enum Interpolation
{
    /// <summary>Each value holds until the next time, and the last one to the end.</summary>
    Hold,

    /// <summary>Straight lines join the values. The table must reach the end.</summary>
    Linear,
}

/// <summary>The time course h(t) of the drive, from t = 0.</summary>
public sealed class Protocol
{
    internal const string Key = "perturbation.protocol";

    private Protocol()
    {
    }

    /// <summary>h = 1: the drive is switched on at t = 0 and stays on.</summary>
    public static Protocol Step { get; } = FromFormula("1");

    internal Formula? Formula { get; private init; }

    internal double[] Times { get; private init; } = [];

    internal double[] Values { get; private init; } = [];

    internal Interpolation Interpolation { get; private init; }

    /// <summary>A formula in <c>t</c>, such as <c>sin(pi*t)</c> or <c>step(t-1) - step(t-2)</c>.</summary>
    /// <exception cref="InputException">The text is no formula in <c>t</c>.</exception>
    public static Protocol FromFormula(string formula)
    {
        var parsed = Formula.Parse(formula, Key);
        return parsed.Variables is [] or ["t" or "T"]
            ? new Protocol { Formula = parsed }
            : throw InputException.At(Key, $"unknown name {Spelling.Quote(parsed.Variables.First(name => name != "t"))}; a protocol is a formula in t");
    }

    /// <summary>Values at rising times, of which the first is 0 or earlier.</summary>
    /// <exception cref="InputException">The table is empty, uneven, out of order or not finite.</exception>
    public static Protocol FromTable(IEnumerable<double> times, IEnumerable<double> values, Interpolation interpolation)
    {
        double[] t = [.. times], h = [.. values];
        if (t.Length != h.Length || t.Length is 0 or > Limits.ProtocolPieces)
        {
            throw InputException.At(Key, $"needs as many values as times, from 1 to {Limits.ProtocolPieces:N0}, but has {t.Length} times and {h.Length} values");
        }

        for (int i = 0; i < t.Length; i++)
        {
            if (!double.IsFinite(t[i]) || !double.IsFinite(h[i]))
            {
                throw InputException.At(Key, $"time {t[i]} with value {h[i]} is not finite", i);
            }

            if (i > 0 && t[i] <= t[i - 1])
            {
                throw InputException.At(Key, $"times must rise, but {t[i]} follows {t[i - 1]}", i);
            }
        }

        return t[0] <= 0
            ? new Protocol { Times = t, Values = h, Interpolation = interpolation }
            : throw InputException.At(Key, $"the table starts at t = {t[0]}; it needs a value at t = 0", 0);
    }

    /// <summary>h at one time, for when the end is not known yet.</summary>
    internal double At(double time)
    {
        if (Formula is not null)
        {
            return Formula.Evaluate(time);
        }

        int found = Array.BinarySearch(Times, time), i = found >= 0 ? found : ~found - 1;
        return Interpolation == Interpolation.Hold || i + 1 == Times.Length
            ? Values[i]
            : double.Lerp(Values[i], Values[i + 1], (time - Times[i]) / (Times[i + 1] - Times[i]));
    }

    /// <summary>The protocol from time 0 to <paramref name="end"/>.</summary>
    internal Waveform Resolve(double end)
    {
        var waveform = Formula is null ? Tabulate(end) : new FormulaResolver(Formula, end).Resolve();
        RefuseShortPulses(waveform, end);
        return waveform;
    }

    private static void RefuseShortPulses(Waveform h, double end)
    {
        double reach = Limits.ShortestPulse * end / 2;
        for (int piece = 0; piece + 1 < h.Edges.Length; piece++)
        {
            double middle = (h.Edges[piece] + h.Edges[piece + 1]) / 2, value = h.At(middle, piece);
            double before = middle < reach ? 0 : h.At(middle - reach), after = middle + reach > end ? value : h.At(middle + reach);
            if (Math.Abs(value - Math.Clamp(value, Math.Min(before, after), Math.Max(before, after))) > 0.1 * h.Peak)
            {
                throw InputException.At(Key, $"the pulse at t = {middle:g6} cannot be resolved: it is shorter than {Limits.ShortestPulse:0e0} of the whole time");
            }
        }
    }

    private Waveform Tabulate(double end)
    {
        bool linear = Interpolation == Interpolation.Linear;
        if (linear && Times[^1] < end * (1 - 1e-9))
        {
            throw InputException.At(Key, $"the table stops at t = {Times[^1]}, but linear interpolation needs it to reach t = {end}");
        }

        List<double> edges = [0];
        List<double[]> pieces = [];
        for (int i = 0; i < Times.Length && Times[i] < end; i++)
        {
            bool last = i + 1 == Times.Length;
            double from = edges[^1], to = last ? end : Math.Min(Times[i + 1], end);
            if (to > from)
            {
                double slope = linear && !last ? (Values[i + 1] - Values[i]) / (Times[i + 1] - Times[i]) : 0;
                pieces.Add(slope == 0 ? [Values[i]] : [Values[i] + slope * ((from + to) / 2 - Times[i]), slope * (to - from) / 2]);
                edges.Add(to);
            }
        }

        var waveform = new Waveform([.. edges], [.. pieces]);
        return double.IsFinite(waveform.Peak) ? waveform : throw InputException.At(Key, $"the table's slope is not finite");
    }
}
