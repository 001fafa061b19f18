namespace FastTrr.Tests.Recorded;

/// <summary>
/// A particle in a harmonic trap of unit variance, pulled by a force εh(t), so that V = x. Its response is linear:
/// x is an equilibrium path plus εχ₁(t), and is sampled exactly on any grid.
/// </summary>
internal sealed record PulledTrap(double[] Times)
{
    public double RelaxationTime { get; init; } = 1;

    /// <summary>ω of the protocol sin(ωt), or null for a step.</summary>
    public double? Frequency { get; init; }

    /// <summary>The standard deviation of white noise that is added to every reading of x.</summary>
    public double DetectorNoise { get; init; }

    /// <summary>Anything but 0 and 1 starts it out of equilibrium.</summary>
    public (double Mean, double Spread) Start { get; init; } = (0, 1);

    public Protocol Protocol =>
        Frequency is { } omega ? Protocol.FromFormula(FormattableString.Invariant($"sin({omega}*t)")) : Protocol.Step;

    public static PulledTrap Every(double step, int steps) => new(HarmonicTrap.EvenTimes(step, steps));

    /// <summary>The same recording with another observable, named O.</summary>
    public static Recording Observing(Recording recording, Func<double, double> ofPosition) => new(
        recording.Epsilon,
        recording.Potential,
        new Dictionary<string, double[,]> { ["O"] = Map(recording.Potential, ofPosition) });

    public static double[,] Map(double[,] values, Func<double, double> function)
    {
        double[,] mapped = new double[values.GetLength(0), values.GetLength(1)];
        for (int trajectory = 0; trajectory < values.GetLength(0); trajectory++)
        {
            for (int time = 0; time < values.GetLength(1); time++)
            {
                mapped[trajectory, time] = function(values[trajectory, time]);
            }
        }

        return mapped;
    }

    /// <summary>χₙ of x.</summary>
    public double Response(int order, double t)
    {
        if (order > 1 || t < 0)
        {
            return 0;
        }

        double decay = Math.Exp(-t / RelaxationTime);
        if (Frequency is not { } omega)
        {
            return 1 - decay;
        }

        double lag = omega * RelaxationTime;
        return (Math.Sin(omega * t) - lag * Math.Cos(omega * t) + lag * decay) / (1 + lag * lag);
    }

    /// <summary>Recordings with one seed share their noise.</summary>
    public Recording Record(double epsilon, int trajectories, int seed)
    {
        var random = new Random(seed);
        double[] shifts = [.. Times.Select(t => epsilon * Response(order: 1, t))];
        double decay = Math.Exp(-(Times[1] - Times[0]) / RelaxationTime);
        double kick = Math.Sqrt(1 - decay * decay);
        double[,] positions = new double[trajectories, Times.Length];
        for (int trajectory = 0; trajectory < trajectories; trajectory++)
        {
            double x = Start.Mean + Start.Spread * HarmonicTrap.Normal(random);
            for (int time = 0; time < Times.Length; time++)
            {
                double noise = DetectorNoise == 0 ? 0 : DetectorNoise * HarmonicTrap.Normal(random);
                positions[trajectory, time] = x + shifts[time] + noise;
                x = decay * x + kick * HarmonicTrap.Normal(random);
            }
        }

        return new Recording(epsilon, positions);
    }

    /// <summary>Independent setups of one size.</summary>
    public Recording[] Record(double[] epsilons, int trajectories, int seed = 1) =>
        [.. epsilons.Select((epsilon, setup) => Record(epsilon, trajectories, seed: 1_000_003 * setup + 7919 * seed))];

    public Result Analyze(IEnumerable<Recording> recordings, AnalysisSettings settings = null) =>
        Analysis.Analyze(Times, recordings, Protocol, settings);
}
