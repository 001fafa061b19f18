using FastTrr.Input;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments;

/// <summary>Finds the column that holds the time.</summary>
internal static class TimeColumnSearch
{
    /// <summary>These count something, but not always rows, so only the user can say that they are the time.</summary>
    private static readonly string[] Counters = ["step", "steps", "frame", "frames"];

    /// <summary>Null if rows are to be counted in place of a time.</summary>
    public static int? Find(TableReader table, DataKeys keys, ICollection<string> notices)
    {
        int? time = Named(table, keys, notices) ?? table.ImpliedTime;
        if (time is not null)
        {
            return time;
        }

        string? counter = Counters.FirstOrDefault(name => Heading.IsAmong(table.Columns, name));
        if (counter is not null)
        {
            string heading = Spelling.Quote(table.Columns[table.Find(counter)]);
            throw InputException.Because(
                $"{table.Name}: there is no column 'time' or 't'. If {heading} counts the time, name it in data.time,",
                $"and give the duration of one count in data.time_step");
        }

        if (keys.TimeStep is null)
        {
            throw InputException.Because(
                $"{table.Name}: there is no column 'time' or 't'{Spelling.Hint("", table.Columns)}. Name the column in",
                $"data.time, or if there is none, set data.time_step to the time between two rows");
        }

        if (table.Columns.Count > 1)
        {
            notices.Add($"{table.Name}: no column is named in data.time, so the rows are data.time_step apart.");
        }

        return null;
    }

    /// <summary>The column that <c>data.time</c> or a usual name points to. Null if there is neither.</summary>
    public static int? Named(TableReader table, DataKeys keys, ICollection<string> notices)
    {
        // T may be a temperature, so any exact match comes before one in another letter case.
        string[] present = [.. keys.TimeNames.Where(name => Heading.IsAmong(table.Columns, name))];
        string? found = present.FirstOrDefault(table.Columns.Contains) ?? present.FirstOrDefault();
        if (found is null)
        {
            return keys.Time is null ? null : table.Require(keys.Time);
        }

        int column = table.Require(found);
        bool IsTemperature(int other) => Heading.NameOf(table.Columns[other]) == "T";
        bool hasRival = present
            .SelectMany(name => Heading.Matches(table.Columns, name))
            .Any(other => table.Columns[other] != table.Columns[column] && !IsTemperature(other));
        if (found != keys.Time && (hasRival || IsTemperature(column)))
        {
            string heading = Spelling.Quote(table.Columns[column]);
            notices.Add($"{table.Name}: column {heading} was taken for the time. If it is not, set data.time.");
        }

        return column;
    }
}
