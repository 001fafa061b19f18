using FastTrr.Input;

namespace FastTrr.Spectra;

/// <summary>The output times of the run at one frequency: the wait, and then whole periods.</summary>
internal sealed class Schedule
{
    /// <summary>
    /// The periods last at least this share of the wait. A longer look averages the noise for little more work, but
    /// that of trr and path_weight grows with the time.
    /// </summary>
    private const double ShareOfWait = 0.5;

    /// <summary>
    /// In a slow period the system forgets itself many times. Every look at it then lowers the noise.
    /// </summary>
    private const double LooksPerWait = 6;

    private const int MostLooksPerPeriod = 128;

    private readonly double interval;
    private readonly int waitingIntervals;

    /// <exception cref="InputException">The wait holds too many periods.</exception>
    public Schedule(double omega, double settlingTime, RunSettings settings)
    {
        Drive = new Sinusoid(omega);

        // The harmonics that a finite ε adds must not pass for lower ones.
        int againstAliasing = 2 * (settings.Order + settings.Accuracy + 1);
        double worthwhile = Math.Min(LooksPerWait * Drive.Period / settlingTime, MostLooksPerPeriod);
        int perPeriod = (int)Math.Max(againstAliasing, worthwhile);
        interval = Drive.Period / perPeriod;

        double waiting = Math.Ceiling(settlingTime / interval);
        double periods = Math.Max(1, Math.Ceiling(ShareOfWait * settlingTime / Drive.Period));
        if (waiting + periods * perPeriod > Limits.Intervals)
        {
            throw InputException.Because(
                $"ω = {omega} is too high to sample: settling takes {settlingTime / Drive.Period:g3} periods, and",
                $"a run holds {Limits.Intervals / perPeriod:N0}. Use --exact, a lower ω, or a shorter --settle");
        }

        waitingIntervals = (int)waiting;
        Periods = (int)periods;
        Intervals = waitingIntervals + Periods * perPeriod;
    }

    public Sinusoid Drive { get; }

    public int Periods { get; }

    public int Intervals { get; }

    /// <summary>Where the periods begin.</summary>
    public double Start => waitingIntervals * interval;

    public double End => Intervals * interval;
}
