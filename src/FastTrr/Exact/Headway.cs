namespace FastTrr.Exact;

/// <summary>
/// Watches the steps across one span of time. It reports their progress, and refuses if they will never arrive.
/// </summary>
/// <param name="problem">What is solved.</param>
/// <param name="start">Where the span begins.</param>
internal sealed class Headway(ExactProblem problem, double start)
{
    /// <summary>Most spans take far fewer tries, so only one in trouble is ever judged.</summary>
    private const int TriesPerLap = 1000;

    /// <summary>As fast modes die out, steps double every few tries. A lap that gains less has stalled.</summary>
    private const double HealthyGain = 2;

    /// <summary>A solution takes thousands of tries. This many last a quarter of an hour for four states.</summary>
    private const double MostTries = 1e7;

    private double timeAtLapStart = start;
    private double lastAdvance;
    private int tries;

    /// <summary>Counts a try that sets out from this time.</summary>
    public void Count(double time)
    {
        problem.ReportShareDone?.Invoke(time / problem.Settings.End);
        tries++;
        if (tries < TriesPerLap)
        {
            return;
        }

        double advance = time - timeAtLapStart;
        double triesLeft = TriesPerLap * (problem.Settings.End - time) / advance;
        if (advance <= HealthyGain * lastAdvance && triesLeft > MostTries)
        {
            throw InputException.Because(
                $"the master equation would need some {triesLeft:0e0} steps, since its rates lie too far apart.",
                $"Shorten run.end, or merge the states that the fastest rates join");
        }

        timeAtLapStart = time;
        lastAdvance = advance;
        tries = 0;
    }
}
