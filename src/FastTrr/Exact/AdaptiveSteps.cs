namespace FastTrr.Exact;

/// <summary>
/// Chooses the lengths of the steps. A span of time is crossed in steps of span / 2^level,
/// so that lengths recur, and their factorisations with them.
/// </summary>
internal sealed class AdaptiveSteps(ExactProblem problem, CollocationStep step, double longest)
{
    /// <summary>The steps of any deeper level could soon no longer be counted in 128 bits.</summary>
    private const int DeepestLevel = 120;

    /// <summary>Keeps a span that is 2^level steps long, but for rounding, from going one level deeper.</summary>
    private const double LevelRounding = 1e-6;

    /// <summary>A step that exceeds the tolerance this many times is halved three times at once.</summary>
    private const double FarTooLong = 1e6;

    /// <summary>A step that uses less than this share of the tolerance is worth doubling.</summary>
    private const double NeedlesslyShort = 0.01;

    /// <summary>The length that the latest steps suggest for the next.</summary>
    private double preferred = double.PositiveInfinity;

    /// <summary>Carries the series across a span of time that lies within one piece of the protocol.</summary>
    public void Cross(double[] series, double start, double span, int piece)
    {
        preferred = Math.Min(longest, preferred);
        int level = (int)Math.Clamp(Math.Ceiling(Math.Log2(span / preferred) - LevelRounding), 0, DeepestLevel);

        // Counted in steps of the present level.
        Int128 done = 0;
        var headway = new Headway(problem, start);
        while (done < StepsAt(level))
        {
            double length = Math.ScaleB(span, -level);
            double time = start + (double)done * length;
            headway.Count(time);
            double error = step.Try(series, time, length, piece);
            if (error > 1)
            {
                int halvings = error > FarTooLong ? 3 : 1;
                level += halvings;
                done *= StepsAt(halvings);
                preferred = Math.ScaleB(length, -halvings);
                RefuseIfTooDeep(level, start);
                continue;
            }

            done++;
            if (error < NeedlesslyShort)
            {
                preferred = Math.Max(preferred, Math.Min(2 * length, longest));
                bool canDouble = level > 0 && Int128.IsEvenInteger(done) && 2 * length <= longest;
                if (canDouble)
                {
                    level--;
                    done /= 2;
                }
            }
        }
    }

    /// <summary>2^level.</summary>
    private static Int128 StepsAt(int level) => Int128.One << level;

    private static void RefuseIfTooDeep(int level, double time)
    {
        if (level > DeepestLevel)
        {
            throw InputException.Because(
                $"the master equation cannot be integrated beyond t = {time:g6}:",
                $"its rates or its moments are too extreme");
        }
    }
}
