namespace FastTrr.Tests.Recorded;

/// <summary>One seeded experiment with nothing wrong in it, and with known responses.</summary>
internal sealed record CorrectDataSet(CorrectDataSet.Model System, int Size, bool IsStrong, bool IsUnequal, int Seed)
{
    private static readonly int[] Sizes = [50, 150, 500, 1500, 5000];

    /// <summary>A sine has so many rows in a period, in which it changes by just under a tenth.</summary>
    private const int RowsPerPeriod = 64;

    internal enum Model
    {
        PulledTrapStep,
        PulledTrapSine,
        StiffenedTrapStep,
        FourStateStep,
        FourStateSine,
    }

    private bool IsSine => System is Model.PulledTrapSine or Model.FourStateSine;

    /// <summary>The seed also varies what the other fields leave open.</summary>
    private bool SharesNoise => Seed % 3 == 0;

    private bool HasFiveSetups => Seed % 7 < 2;

    private double Step => IsSine ? Math.Tau / RowsPerPeriod : new[] { 0.05, 0.25, 1 }[Seed / 3 % 3];

    private int Steps => IsSine ? 3 * RowsPerPeriod / 2 : 12;

    /// <summary>Every combination, 100 in all, so many times over.</summary>
    public static IEnumerable<CorrectDataSet> All(int rounds, int firstSeed)
    {
        bool[] either = [false, true];
        var sets =
            from round in Enumerable.Range(0, rounds)
            from system in Enum.GetValues<Model>()
            from size in Sizes
            from isStrong in either
            from isUnequal in either
            select new CorrectDataSet(system, size, isStrong, isUnequal, Seed: 0);
        return sets.Select((set, index) => set with { Seed = firstSeed + index });
    }

    /// <summary>What analyze makes of it, and the true χₙ by order.</summary>
    public (Result Result, Func<int, IReadOnlyList<double>> Truth) Analyze() => System switch
    {
        Model.PulledTrapStep or Model.PulledTrapSine => OfPulledTrap(),
        Model.StiffenedTrapStep => OfStiffenedTrap(),
        _ => OfFourStates(),
    };

    private (Result, Func<int, IReadOnlyList<double>>) OfPulledTrap()
    {
        var trap = PulledTrap.Every(Step, Steps) with { Frequency = IsSine ? 1 : null };
        var recordings = Epsilons(IsStrong ? 1 : 0.2)
            .Select((epsilon, setup) => trap.Record(epsilon, SizeOf(setup), SeedOf(setup)));
        return (trap.Analyze(recordings), order => [.. trap.Times.Select(t => trap.Response(order, t))]);
    }

    /// <summary>At ε = −1 this trap would vanish, so its strong drive is weaker.</summary>
    private (Result, Func<int, IReadOnlyList<double>>) OfStiffenedTrap()
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(Step, Steps) };
        var recordings = Epsilons(IsStrong ? 0.4 : 0.1)
            .Select((epsilon, setup) => trap.Record(epsilon, SizeOf(setup), SeedOf(setup)));
        return (Analysis.Analyze(trap.Times, recordings, Protocol.Step), trap.Response);
    }

    private (Result, Func<int, IReadOnlyList<double>>) OfFourStates()
    {
        var protocol = IsSine ? Protocol.FromFormula("sin(t)") : Protocol.Step;
        var study = Studies.Step.DrivenBy(protocol).With(new RunSettings
        {
            End = Step * Steps,
            Intervals = Steps,
            Order = HasFiveSetups ? 5 : 3,
            Estimators = [Estimator.Trr],
            Epsilon = IsStrong ? 1 : 0.2,
            Coupling = SharesNoise ? Coupling.Common : Coupling.Independent,
            Seed = (ulong)Seed,
        });
        var recordings = SimulatedRecordings.Of(study, Math.Max(SizeOf(0), SizeOf(1))).First()
            .Select((recording, setup) => First(SizeOf(setup), recording));
        var exact = Simulation.Solve(study).Responses;
        return (Analysis.Analyze(study.Plan.Times, recordings, protocol), order => exact[order - 1].Values);
    }

    private static Recording First(int trajectories, Recording recording)
    {
        double[,] potential = new double[trajectories, recording.Potential.GetLength(1)];
        Array.Copy(recording.Potential, potential, potential.Length);
        return new Recording(recording.Epsilon, potential);
    }

    private double[] Epsilons(double spacing) =>
        HasFiveSetups ? [-2 * spacing, -spacing, 0, spacing, 2 * spacing] : [-spacing, 0, spacing];

    /// <summary>Among unequal setups, every other one is ten times larger or, at large sizes, smaller.</summary>
    private int SizeOf(int setup)
    {
        if (!IsUnequal || (setup + Seed / 4) % 2 == 0)
        {
            return Size;
        }

        return 10 * Size <= Sizes[^1] ? 10 * Size : Size / 10;
    }

    private int SeedOf(int setup) => HashOf(SharesNoise ? 0 : setup + 1);

    /// <summary>Neighbouring seeds of <see cref="Random"/> give correlated numbers.</summary>
    private int HashOf(int stream) => (int)(FastTrr.Simd.SplitMix.Hash((ulong)Seed, (ulong)stream) >> 33);
}
