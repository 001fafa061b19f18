namespace FastTrr.IO.Experiments.Wide;

/// <summary>What the first column or row of a wide table holds.</summary>
internal enum SeriesRole
{
    Trajectory,
    Time,

    /// <summary>0, 1, 2, … or 1, 2, 3, …, which only number the times.</summary>
    Numbering,
}

/// <summary>Tells from its first values whether a series without a telling name is the time, and says so.</summary>
internal static class FirstSeries
{
    /// <summary>So many values in even steps are no measurement.</summary>
    public const int Telling = 10;

    /// <summary>Any two values are a step apart.</summary>
    private const int FewestForSteps = 3;

    /// <summary>Printed times are rounded by up to this share of a step.</summary>
    private const double Rounding = 0.02;

    /// <param name="values">Up to <see cref="Telling"/> of them.</param>
    /// <param name="file">The table.</param>
    /// <param name="series">"column" or "row".</param>
    public static SeriesRole Judge(IReadOnlyList<double> values, WideFile file, string series)
    {
        string key = $"data.time = \"{series[0]}1\"";
        if (file.Table.HasHeadings && series == "column")
        {
            key = "data.time";
        }

        if (file.Keys.TimeStep is null)
        {
            if (values.Count < 2 || Steps(values).Min() <= 0)
            {
                throw file.Fault($"no {series} holds the times; set data.time_step to the time between two values");
            }

            file.Note($"the first {series} was taken for the time. If it is a trajectory, set data.time_step.");
            return SeriesRole.Time;
        }

        if (Counts(values))
        {
            file.Note($"the first {series} only counts up, so it was not taken for a trajectory.");
            return SeriesRole.Numbering;
        }

        if (!RisesEvenly(values))
        {
            return SeriesRole.Trajectory;
        }

        string advice = $"If it is the time, set {key}; data.time_step then multiplies it";
        if (values.Count >= Telling)
        {
            throw file.Fault($"the first {series} rises in even steps, as no trajectory does. {advice}");
        }

        file.Note($"the first {series} rises in even steps, but was taken for a trajectory. {advice}.");
        return SeriesRole.Trajectory;
    }

    /// <summary>Whether the values are 0, 1, 2, … or 1, 2, 3, ….</summary>
    public static bool Counts(IReadOnlyList<double> values) =>
        values.Count >= FewestForSteps && values[0] is 0 or 1 && Steps(values).All(step => step == 1);

    private static bool RisesEvenly(IReadOnlyList<double> values)
    {
        double[] steps = Steps(values);
        return values.Count >= FewestForSteps && steps.All(step => Math.Abs(step - steps[0]) < Rounding * steps[0]);
    }

    private static double[] Steps(IReadOnlyList<double> values) =>
        [.. values.Skip(1).Zip(values, (next, last) => next - last)];
}
