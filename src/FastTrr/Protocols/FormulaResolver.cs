using FastTrr.Formulas;
using FastTrr.Input;

namespace FastTrr.Protocols;

/// <summary>
/// Turns a formula in t into a <see cref="Waveform"/>, or refuses it. It first finds every switch
/// of a piecewise function, then halves the stretches between them until polynomials fit.
/// </summary>
internal sealed class FormulaResolver(Formula formula, double end)
{
    /// <summary>The steps of a first look at h, which gives the tolerances a peak to refer to.</summary>
    private const int FirstLookSteps = 64;

    /// <summary>The points through which each polynomial is laid.</summary>
    private const int Nodes = 16;

    /// <summary>A fit takes a cosine for each node and term, which costs about four instructions.</summary>
    private const int FitCost = 4 * Nodes * Nodes;

    /// <summary>A place in [−1, 1] that is neither a node nor the middle, at which a fit is put to the test.</summary>
    private const double TestPoint = 0.3;

    /// <summary>The error that a fit may have on a long stretch, as a share of the peak.</summary>
    private const double TightestTolerance = 1e-12;

    /// <summary>The same on the shortest stretches.</summary>
    private const double LoosestTolerance = 1e-6;

    /// <summary>In between, a fit may be off by this share of the area peak × end.</summary>
    private const double AreaTolerance = 1e-14;

    /// <summary>Values this small, as in the far tail of a pulse, have lost their precision.</summary>
    private const double Underflow = 1e-290;

    /// <summary>A spike within a stretch that is too short to halve may reach this share of the peak.</summary>
    private const double HarmlessSpike = 1e-3;

    private readonly FormulaProbe probe = new(formula, end);
    private readonly List<double> edges = [0];
    private readonly List<double[]> pieces = [];

    /// <summary>How far rounding may have moved a switch.</summary>
    private double Blur => 4 * probe.Resolution;

    /// <summary>A shorter stretch has no room for distinct nodes.</summary>
    private double ShortestStretch => Nodes * probe.Resolution;

    public Waveform Resolve()
    {
        for (int i = 0; i <= FirstLookSteps; i++)
        {
            probe.Visit(end * i / FirstLookSteps);
        }

        List<double> switches = new SwitchFinder(probe).Find();
        for (int i = 1; i < switches.Count; i++)
        {
            Cover(switches[i - 1], switches[i]);
        }

        return new Waveform([.. edges], [.. pieces]);
    }

    /// <summary>Adds pieces for a stretch that has no switch inside.</summary>
    private void Cover(double from, double to)
    {
        double[]? series = IsGentle(from, to) ? Fit(from, to) : null;
        if (series is not null)
        {
            AddPiece(to, series);
        }
        else if (to - from > ShortestStretch)
        {
            double middle = (from + to) / 2;
            Cover(from, middle);
            Cover(middle, to);
        }
        else
        {
            AddPiece(to, [ValueOfShortest(from, to)]);
        }
    }

    /// <summary>Whether nothing can hide between the nodes. The ends are left out, as a switch may blur them.</summary>
    private bool IsGentle(double from, double to)
    {
        double inset = Math.Min(Blur, (to - from) / 4);
        return !probe.Enclose(from + inset, to - inset).Risks(Hazards.Steep);
    }

    /// <summary>A Chebyshev series for a stretch, or null if none is close enough.</summary>
    private double[]? Fit(double from, double to)
    {
        double At(double x) => probe.ValueAt(from + (to - from) * (x + 1) / 2);

        double testValue = At(TestPoint);
        bool isConstant = probe.Enclose(from, to).Width == 0;
        if (isConstant)
        {
            return [testValue];
        }

        probe.Spend(FitCost, from);
        double[] series = Chebyshev.Fit(At, Nodes);
        double lastTerms = Math.Abs(series[^1]) + Math.Abs(series[^2]);
        double miss = Math.Abs(Chebyshev.Evaluate(series, TestPoint) - testValue);
        return lastTerms + miss <= Tolerance(to - from) ? Chebyshev.Trim(series) : null;
    }

    /// <summary>On a short stretch the rounding of t itself shows, and matters as little.</summary>
    private double Tolerance(double duration)
    {
        double share = Math.Clamp(AreaTolerance * end / duration, TightestTolerance, LoosestTolerance);
        return Math.Max(probe.Peak * share, Underflow);
    }

    /// <summary>
    /// One value for a stretch that is too short to halve. A cusp, as of sqrt(t) at 0, is harmless there.
    /// A pole or a spike between its ends is not.
    /// </summary>
    private double ValueOfShortest(double from, double to)
    {
        double middle = (from + to) / 2;
        double value = probe.ValueAt(middle);
        double first = probe.ValueAt(from);
        double last = probe.ValueAt(to);
        Enclosure bounds = probe.Enclose(from, to);

        double spike = bounds.Width - Math.Abs(last - first);
        bool isHarmless = spike <= HarmlessSpike * probe.Peak;
        bool isFiniteJump = bounds.Risks(Hazards.Jump) && double.IsFinite(bounds.Width);
        if (!isHarmless && !isFiniteJump)
        {
            throw probe.Fault($"is not finite, or cannot be resolved, near t = {middle:g6}");
        }

        return value;
    }

    private void AddPiece(double to, double[] series)
    {
        edges.Add(to);
        pieces.Add(series);
        if (pieces.Count > Limits.ProtocolPieces)
        {
            throw probe.TooIntricate(to);
        }
    }
}
