namespace FastTrr.IO.Tables;

/// <summary>A column of a table that is written: an array of string, int, long, double or nullable double.</summary>
internal readonly record struct Column(string Name, Array Values)
{
    /// <summary>NaN becomes null.</summary>
    public static Column Nullable(string name, IEnumerable<double> values) =>
        new(name, values.Select(NullIfNaN).ToArray());

    public static double? NullIfNaN(double value) => double.IsNaN(value) ? null : value;
}
