using FastTrr.Analyzing;
using FastTrr.Recorded;

namespace FastTrr.Tests.Recorded;

/// <summary>Sums that outgrow memory give the very same result from scratch storage.</summary>
public class LargeSumsTests
{
    private const long ComfortableBytes = BlockKeeper.ComfortableSize * sizeof(double);

    /// <summary>Two setups of these take about twice the comfortable size.</summary>
    private static readonly HarmonicTrap LongTrap = new() { Times = HarmonicTrap.EvenTimes(step: 0.1, steps: 6000) };

    [Fact]
    public void TrajectoriesGiveTheSameResult()
    {
        using var scratch = new Scratch(room: long.MaxValue);

        AssertSameWith(scratch, LongTrajectories());

        Assert.True(scratch.Written > ComfortableBytes);
    }

    [Fact]
    public void SlicesOfTheTimesGiveTheSameResult()
    {
        using var scratch = new Scratch(room: long.MaxValue);

        // Five setups have so many curves that these times are accumulated in three slices.
        double[] epsilons = [-0.2, -0.1, 0, 0.1, 0.2];
        Recording[] recordings = [.. epsilons.Select(epsilon => LongTrap.Record(epsilon, trajectories: 20))];

        AssertSameWith(scratch, RecordedSource.OfArrays(LongTrap.Times, recordings, Protocol.Step, settings: null));

        Assert.True(scratch.Written > ComfortableBytes);
    }

    [Fact]
    public void InterleavedTrajectoriesGiveTheSameResult()
    {
        using var scratch = new Scratch(room: long.MaxValue);
        RecordedSource source = LongTrajectories();

        AssertSameWith(scratch, source with { Feed = sink => FeedInPairs(source, sink) });

        Assert.True(scratch.Written > ComfortableBytes);
    }

    [Fact]
    public void WindowsGiveTheSameResult()
    {
        using var scratch = new Scratch(room: long.MaxValue);
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step: 0.1, steps: 200_000) };
        var settings = new AnalysisSettings { Window = 1000 };

        AssertSameWith(scratch, RecordedSource.OfArrays(trap.Times, [trap.Record(0, 1)], Protocol.Step, settings));

        Assert.True(scratch.Written > ComfortableBytes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFullDiskOrALimitOnFilesLosesNothing(bool isLimit)
    {
        // This is how the runtime reports a limit on the size of files.
        static Exception Limit(long value) => new ArgumentOutOfRangeException(nameof(value));

        Exception refusal = isLimit ? Limit(0) : new IOException("No space left on device");
        using var scratch = new Scratch(room: ComfortableBytes / 4, refusal);

        AssertSameWith(scratch, LongTrajectories());

        Assert.True(scratch.HasRefused);
    }

    [Fact]
    public void SmallSumsOpenNoStorage()
    {
        var trap = new HarmonicTrap();
        var source = RecordedSource.OfArrays(trap.Times, [trap.Record(0, 1000)], Protocol.Step, settings: null);
        bool isOpened = false;
        Stream Open()
        {
            isOpened = true;
            return null;
        }

        new Analyzer(source with { OpenScratch = Open }).Analyze();

        Assert.False(isOpened);
    }

    private static RecordedSource LongTrajectories()
    {
        Recording[] recordings = [LongTrap.Record(-0.1, trajectories: 120), LongTrap.Record(0.1, trajectories: 120)];
        return RecordedSource.OfArrays(LongTrap.Times, recordings, Protocol.Step, settings: null);
    }

    /// <summary>Each trajectory begins when the one before it is half done, and the two take turns.</summary>
    private static bool FeedInPairs(RecordedSource source, IRowSink sink)
    {
        var collector = new Collector();
        source.Feed(collector);
        int times = LongTrap.Times.Length;
        var staggered = collector.Rows.Index().OrderBy(row => row.Index / times * (times / 2) + row.Index % times);
        return staggered.All(row => row.Item.GiveTo(sink));
    }

    private static void AssertSameWith(Scratch scratch, RecordedSource source)
    {
        Result inMemory = new Analyzer(source).Analyze();

        Result shelved = new Analyzer(source with { OpenScratch = () => scratch }).Analyze();

        Assert.Equal(Numbers(inMemory), Numbers(shelved));
        Assert.Equal(inMemory.Warnings, shelved.Warnings);
    }

    private static double[] Numbers(Result result) =>
    [
        .. result.Responses.SelectMany(response => response.Values.Concat(response.StandardErrors)),
        .. result.Moments.SelectMany(moment => moment.Means.Concat(moment.StandardErrors)),
    ];

    private readonly record struct KeptRow(double Epsilon, long Trajectory, double Time, double Potential, double Value)
    {
        public bool GiveTo(IRowSink sink) => sink.Add(new Row
        {
            Epsilon = Epsilon,
            Trajectory = Trajectory,
            Time = Time,
            Potential = Potential,
            Observables = new[] { Value },
        });
    }

    private sealed class Collector : IRowSink
    {
        public List<KeptRow> Rows { get; } = [];

        public bool Add(in Row row)
        {
            Rows.Add(new KeptRow(row.Epsilon, row.Trajectory, row.Time, row.Potential, row.Observables[0]));
            return true;
        }

        public double[] Finish(List<string> warnings) => [];
    }

    /// <summary>Storage that counts what it is given, and is full after so many bytes.</summary>
    private sealed class Scratch(long room, Exception refusal = null) : MemoryStream
    {
        public long Written { get; private set; }

        public bool HasRefused { get; private set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (Position + buffer.Length > room)
            {
                HasRefused = true;
                throw refusal;
            }

            Written += buffer.Length;
            base.Write(buffer);
        }
    }
}
