using FastTrr.Formulas;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Systems;

/// <summary>Tells whether two studies are the same, which resuming and merging depend on.</summary>
internal static class StudyDifference
{
    /// <summary>What differs, or null if nothing does.</summary>
    /// <param name="first">One study.</param>
    /// <param name="second">The other.</param>
    /// <param name="anySampling">Whether to overlook the seed, the number of samples and the target error.</param>
    public static string? Between(Study first, Study second, bool anySampling)
    {
        if (first.System.GetType() != second.System.GetType())
        {
            return "system.kind differs";
        }

        var differences = new Differences();
        CompareParameters(first.Parameters, second.Parameters, differences);
        first.System.Compare(second.System, differences);
        differences.CompareLists(Protocol.Key, Describe(first.Protocol), Describe(second.Protocol));
        CompareEstimation(first.Completed, second.Completed, differences);
        differences.Compare("run.centre", Describe(first.Centre), Describe(second.Centre));
        if (!anySampling)
        {
            CompareSampling(first.Settings, second.Settings, differences);
        }

        return differences.Summary;
    }

    /// <summary>A parameter that only one study uses shows as a difference in a formula.</summary>
    private static void CompareParameters(Parameters first, Parameters second, Differences differences)
    {
        foreach (string name in first.Names.Intersect(second.Names))
        {
            differences.Compare(Parameters.KeyOf(name), first.Find(name), second.Find(name));
        }
    }

    private static void CompareEstimation(RunSettings first, RunSettings second, Differences differences)
    {
        differences.Compare(StudyKeys.End, first.End, second.End);
        differences.Compare(StudyKeys.Intervals, first.Intervals, second.Intervals);
        differences.Compare("run.order", first.Order, second.Order);
        differences.Compare(StudyKeys.Epsilon, first.Epsilon, second.Epsilon);
        differences.Compare("run.accuracy", first.Accuracy, second.Accuracy);
        differences.Compare("run.estimators", Describe(first.Estimators), Describe(second.Estimators));
        differences.Compare("run.coupling", Keyword.Of(first.Coupling), Keyword.Of(second.Coupling));
        differences.Compare("run.time_step", first.TimeStep, second.TimeStep);
        differences.Compare(StudyKeys.BurnIn, first.BurnIn, second.BurnIn);
    }

    private static void CompareSampling(RunSettings first, RunSettings second, Differences differences)
    {
        differences.Compare("run.samples", first.Samples, second.Samples);
        differences.Compare("run.seed", first.Seed, second.Seed);
        differences.Compare("run.target_error", first.TargetError, second.TargetError);
    }

    private static string? Describe(bool? flag) => flag?.ToString().ToLowerInvariant();

    private static string Describe(IEnumerable<Estimator> estimators) =>
        string.Join(", ", estimators.Select(Keyword.Of));

    private static string[] Describe(Protocol protocol)
    {
        if (protocol.Formula is { } formula)
        {
            return [Differences.WithoutSpaces(formula.Text)];
        }

        var rows = protocol.Times.Zip(protocol.Values, (time, h) => Invariant($"{h} at t = {time}"));
        return [.. rows, Keyword.Of(protocol.Interpolation)];
    }
}
