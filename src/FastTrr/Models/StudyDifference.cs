using System.Globalization;
using FastTrr.Input;

namespace FastTrr.Models;

/// <summary>Names what differs between two studies, in the words of the study file.</summary>
internal static class StudyDifference
{
    /// <summary>Null if they are the same.</summary>
    /// <param name="first">One study.</param>
    /// <param name="second">The other.</param>
    /// <param name="anySampling">Whether to overlook the seed, the number of samples and the target error.</param>
    public static string? Between(Study first, Study second, bool anySampling)
    {
        var (a, b) = (first.Settings, second.Settings);
        string?[] differences =
        [
            Compare("system.beta", first.Network.Beta, second.Network.Beta),
            Compare(Network.StatesKey, first.Network.States, second.Network.States),
            Compare(Network.TransitionsKey, first.Network.Transitions, second.Network.Transitions),
            Compare(Study.PotentialKey, first.Potential, second.Potential),
            Compare(Protocol.Key, Describe(first.Protocol), Describe(second.Protocol)),
            Compare("observables", Names(first), Names(second))
                ?? first.Observables.Zip(second.Observables, (x, y) => Compare($"observables.{x.Name}", x.Values, y.Values)).FirstOrDefault(text => text is not null),
            Compare("run.end", a.End, b.End),
            Compare("run.intervals", a.Intervals, b.Intervals),
            Compare("run.order", a.Order, b.Order),
            Compare("run.epsilon", a.Epsilon, b.Epsilon),
            Compare("run.accuracy", a.Accuracy, b.Accuracy),
            Compare("run.estimators", string.Join(", ", a.Estimators.Select(Keyword.Of)), string.Join(", ", b.Estimators.Select(Keyword.Of))),
            Compare("run.coupling", Keyword.Of(a.Coupling), Keyword.Of(b.Coupling)),
            Compare("run.time_step", a.TimeStep, b.TimeStep),
            anySampling ? null : Compare("run.samples", a.Samples, b.Samples),
            anySampling ? null : Compare("run.seed", a.Seed, b.Seed),
            anySampling ? null : Compare("run.target_error", a.TargetError, b.TargetError),
        ];
        return differences.Any(text => text is not null) ? string.Join("; ", differences.OfType<string>()) : null;
    }

    private static IReadOnlyList<string> Names(Study study) => [.. study.Observables.Select(observable => observable.Name)];

    private static IReadOnlyList<string> Describe(Protocol protocol) => protocol.Formula is { } formula
        ? [string.Concat(formula.Text.Where(c => !char.IsWhiteSpace(c)))]
        : [.. protocol.Times.Zip(protocol.Values, (t, h) => FormattableString.Invariant($"{h} at t = {t}")), Keyword.Of(protocol.Interpolation)];

    private static string? Compare<T>(string key, IReadOnlyList<T> a, IReadOnlyList<T> b)
    {
        int at = Enumerable.Range(0, Math.Min(a.Count, b.Count)).FirstOrDefault(i => !EqualityComparer<T>.Default.Equals(a[i], b[i]), -1);
        return at >= 0 ? Compare(a.Count == 1 ? key : $"entry {at + 1} of {key}", a[at], b[at]) : Compare($"the length of {key}", a.Count, b.Count);
    }

    private static string? Compare<T>(string key, T a, T b) => EqualityComparer<T>.Default.Equals(a, b)
        ? null
        : string.Create(CultureInfo.InvariantCulture, $"{key} is {Shown(a)} against {Shown(b)}");

    private static object Shown(object? value) => value is Transition t
        ? FormattableString.Invariant($"{t.From} → {t.To} (rate {t.Rate}, reverse {t.Reverse}, split {t.Split}, work {t.Work})")
        : value ?? "not set";
}
