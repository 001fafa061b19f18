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

    /// <summary>A table may stop short of the end by this share, since its times were rounded for printing.</summary>
    private const double TimeRounding = 1e-9;

    /// <summary>A pulse that is too short to follow is refused if it exceeds this share of h's peak.</summary>
    private const double NoticeablePulse = 0.1;

    private Protocol()
    {
    }

    /// <summary>h = 1: the drive is switched on at t = 0 and stays on.</summary>
    public static Protocol Step { get; } = FromFormula("1");

    internal Formula? Formula { get; private init; }

    internal double[] Times { get; private init; } = [];

    internal double[] Values { get; private init; } = [];

    internal Interpolation Interpolation { get; private init; }

    /// <summary>The formula, or the size of the table.</summary>
    internal string Description => Formula is null
        ? $"a table of {Spelling.Count(Times.Length, "row")} with interpolation \"{Keyword.Of(Interpolation)}\""
        : $"h = {Formula.Text}";

    /// <summary>A formula in <c>t</c>, such as <c>sin(pi*t)</c> or <c>step(t-1) - step(t-2)</c>.</summary>
    /// <exception cref="InputException">The text is no formula in <c>t</c>.</exception>
    public static Protocol FromFormula(string formula) => FromFormula(formula, Parameters.None);

    /// <summary>Values at rising times, of which the first is 0 or earlier.</summary>
    /// <exception cref="InputException">The table is empty, uneven, out of order or not finite.</exception>
    public static Protocol FromTable(IEnumerable<double> times, IEnumerable<double> values, Interpolation interpolation)
    {
        var table = new Protocol { Times = [.. times], Values = [.. values], Interpolation = interpolation };
        CheckTable(table.Times, table.Values);
        return table;
    }

    internal static Protocol FromFormula(string formula, Parameters parameters)
    {
        var parsed = Formula.Parse(formula, Key, parameters);
        string time = parsed.Variables.Contains("t") ? "t" : "T";
        if (parsed.Variables.FirstOrDefault(name => name != time) is { } unknown)
        {
            throw InputException.At(
                Key, $"unknown name {Spelling.Quote(unknown)}; a protocol is a formula in t and the parameters");
        }

        return new Protocol { Formula = parsed };
    }

    /// <summary>h at one time, for when the end is not known yet.</summary>
    internal double At(double time)
    {
        if (Formula is not null)
        {
            return Formula.Evaluate(time);
        }

        // A search that misses returns the complement of the first later row.
        int found = Array.BinarySearch(Times, time);
        int row = found >= 0 ? found : ~found - 1;
        if (Interpolation == Interpolation.Hold || IsLast(row))
        {
            return Values[row];
        }

        double share = (time - Times[row]) / (Times[row + 1] - Times[row]);
        return double.Lerp(Values[row], Values[row + 1], share);
    }

    /// <summary>The protocol from time 0 to <paramref name="end"/>.</summary>
    internal Waveform Resolve(double end)
    {
        var waveform = Formula is null ? Tabulate(end) : new FormulaResolver(Formula, end).Resolve();
        RefuseShortPulses(waveform, end);
        return waveform;
    }

    private static void CheckTable(double[] t, double[] h)
    {
        if (t.Length != h.Length || t.Length is 0 or > Limits.ProtocolPieces)
        {
            throw InputException.At(
                Key,
                $"needs as many values as times, from 1 to {Limits.ProtocolPieces:N0},",
                $"but has {t.Length} times and {h.Length} values");
        }

        for (int i = 0; i < t.Length; i++)
        {
            if (!double.IsFinite(t[i]) || !double.IsFinite(h[i]))
            {
                throw InputException.At(Key, $"time {t[i]} with value {h[i]} is not finite", item: i);
            }

            if (i > 0 && t[i] <= t[i - 1])
            {
                throw InputException.At(Key, $"times must rise, but {t[i]} follows {t[i - 1]}", item: i);
            }
        }

        if (t[0] > 0)
        {
            throw InputException.At(Key, $"the table starts at t = {t[0]}; it needs a value at t = 0", item: 0);
        }
    }

    /// <summary>A short pulse shows as a piece that sticks out beyond the values just before and after it.</summary>
    private static void RefuseShortPulses(Waveform h, double end)
    {
        double reach = Limits.ShortestPulse * end / 2;
        for (int piece = 0; piece + 1 < h.Edges.Length; piece++)
        {
            double middle = (h.Edges[piece] + h.Edges[piece + 1]) / 2;
            double value = h.At(middle, piece);
            double before = middle < reach ? 0 : h.At(middle - reach);
            double after = middle + reach > end ? value : h.At(middle + reach);
            double withoutPulse = Math.Clamp(value, Math.Min(before, after), Math.Max(before, after));
            if (Math.Abs(value - withoutPulse) > NoticeablePulse * h.Peak)
            {
                throw InputException.At(
                    Key,
                    $"the pulse at t = {middle:g6} cannot be resolved:",
                    $"it is shorter than {Limits.ShortestPulse:0e0} of the whole time");
            }
        }
    }

    private Waveform Tabulate(double end)
    {
        if (Interpolation == Interpolation.Linear && Times[^1] < end * (1 - TimeRounding))
        {
            throw InputException.At(
                Key,
                $"the table stops at t = {Times[^1]}, but linear interpolation needs it to reach t = {end}");
        }

        List<double> edges = [0];
        List<double[]> pieces = [];
        for (int row = 0; row < Times.Length && Times[row] < end; row++)
        {
            double from = edges[^1];
            double to = IsLast(row) ? end : Math.Min(Times[row + 1], end);
            if (to > from)
            {
                pieces.Add(LineAfter(row, from, to));
                edges.Add(to);
            }
        }

        var waveform = new Waveform([.. edges], [.. pieces]);
        if (!double.IsFinite(waveform.Peak))
        {
            throw InputException.At(Key, $"the table's slope is not finite");
        }

        return waveform;
    }

    /// <summary>The line that starts at a row of the table, as a Chebyshev series between two times.</summary>
    private double[] LineAfter(int row, double from, double to)
    {
        bool slopes = Interpolation == Interpolation.Linear && !IsLast(row);
        double slope = slopes ? (Values[row + 1] - Values[row]) / (Times[row + 1] - Times[row]) : 0;
        if (slope == 0)
        {
            return [Values[row]];
        }

        double atMiddle = Values[row] + slope * ((from + to) / 2 - Times[row]);
        double halfRise = slope * (to - from) / 2;
        return [atMiddle, halfRise];
    }

    private bool IsLast(int row) => row + 1 == Times.Length;
}
