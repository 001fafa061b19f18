using System.Runtime.InteropServices;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>
/// Windows need each trace's rows together, but particle trackers write frame by frame. This reads such a file several
/// times: once to count, and then once for each batch of traces that fits in memory.
/// </summary>
/// <param name="sink">Takes the rows, trace after trace.</param>
/// <param name="feed">Reads the file from its start.</param>
/// <param name="describe">Names a row's place.</param>
/// <param name="mostHeld">The numbers that may be held at once.</param>
internal sealed class TraceSorter(
    IRowSink sink, Action<IRowSink> feed, Func<Place, string> describe, long mostHeld = 12_000_000)
{
    /// <summary>A held row is its line, ε, time and V, and then its observables.</summary>
    private const int FixedNumbers = 4;

    private int fileIndex;
    private int width;

    private delegate bool RowHandler(in Row row);

    /// <summary>A sink that passes rows on, and asks for them again as soon as a trace is interrupted.</summary>
    public static IRowSink Watching(IRowSink sink)
    {
        HashSet<long> seen = [];
        long? current = null;
        return new Handler((in Row row) =>
        {
            bool staysTogether = row.Trajectory == current || seen.Add(row.Trajectory);
            current = row.Trajectory;
            return staysTogether && sink.Add(row);
        });
    }

    public void Feed()
    {
        var rowsByTrace = CountRows();
        int next = 0;
        while (next < rowsByTrace.Count)
        {
            // The first trace of a batch is passed on as it is read, so it may have any length.
            long first = rowsByTrace.GetAt(next).Key;
            OrderedDictionary<long, List<double>> held = [];
            long room = mostHeld;
            foreach (var (id, rows) in rowsByTrace.Skip(next + 1))
            {
                room -= rows * width;
                if (room < 0)
                {
                    break;
                }

                held.Add(id, new List<double>((int)(rows * width)));
            }

            feed(new Handler((in Row row) => row.Trajectory == first ? sink.Add(row) : Hold(row, held)));
            foreach (var (id, numbers) in held)
            {
                Replay(id, CollectionsMarshal.AsSpan(numbers));
            }

            next += 1 + held.Count;
        }
    }

    private static bool Hold(in Row row, OrderedDictionary<long, List<double>> held)
    {
        if (held.TryGetValue(row.Trajectory, out var numbers))
        {
            numbers.AddRange(row.Place.Line, row.Epsilon, row.Time, row.Potential);
            numbers.AddRange(row.Observables);
        }

        return true;
    }

    /// <summary>In the order in which the traces first appear.</summary>
    private OrderedDictionary<long, long> CountRows()
    {
        OrderedDictionary<long, long> counts = [];
        feed(new Handler((in Row row) =>
        {
            fileIndex = row.Place.File;
            width = FixedNumbers + row.Observables.Length;
            counts[row.Trajectory] = counts.GetValueOrDefault(row.Trajectory) + 1;
            return true;
        }));
        return counts;
    }

    private void Replay(long id, ReadOnlySpan<double> numbers)
    {
        for (; !numbers.IsEmpty; numbers = numbers[width..])
        {
            var row = new Row
            {
                Trajectory = id,
                Place = new Place(fileIndex, Line: (long)numbers[0]),
                Epsilon = numbers[1],
                Time = numbers[2],
                Potential = numbers[3],
                Observables = numbers[FixedNumbers..width],
            };
            try
            {
                sink.Add(row);
            }
            catch (InputException fault)
            {
                throw InputException.Because($"{describe(row.Place)}: {fault.Message}");
            }
        }
    }

    /// <summary>A function in the place of a sink. It sums nothing, so it is never finished.</summary>
    private sealed class Handler(RowHandler handle) : IRowSink
    {
        public bool Add(in Row row) => handle(row);

        public double[] Finish(List<string> warnings) => throw new NotSupportedException();
    }
}
