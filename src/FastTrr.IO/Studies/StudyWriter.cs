using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using static FastTrr.IO.Toml.TomlWriter;

namespace FastTrr.IO.Studies;

/// <summary>Writes a study as self-contained TOML that runs to the same numbers.</summary>
internal static class StudyWriter
{
    /// <summary>More transitions than this are written as one embedded table, at half the size.</summary>
    private const int MostListed = 1000;

    /// <summary>A large study takes seconds to write, and every checkpoint holds it.</summary>
    private static readonly ConditionalWeakTable<Study, string> Written = [];

    public static string ToToml(Study study) => Written.GetValue(study, Compose);

    private static string Compose(Study study)
    {
        var (network, run) = (study.Network, study.Settings);
        var system = Section.Of(
            ("kind", "jump"),
            ("beta", network.Beta),
            ("repair_balance", network.RepairsBalance ? true : null),
            ("states", ListOf(network.States)),
            ("transitions", network.Transitions.Count <= MostListed ? ListOf(network.Transitions.Select(Entry)) : Table(network.Transitions)));
        var settings = Section.Of(
            ("end", run.End),
            ("intervals", run.Intervals),
            ("order", run.Order),
            ("epsilon", run.Epsilon),
            ("accuracy", run.Accuracy),
            ("samples", run.Samples),
            ("seed", run.Seed <= long.MaxValue ? run.Seed : $"{run.Seed}"),
            ("estimators", ListOf(run.Estimators.Select(Keyword.Of))),
            ("coupling", Keyword.Of(run.Coupling)),
            ("time_step", run.TimeStep),
            ("target_error", run.TargetError));
        var perturbation = Section.Of(("potential", ListOf(study.Potential)), ("protocol", Describe(study.Protocol)));
        var observables = Section.Of(study.Observables.Select(observable => (observable.Name, (object?)ListOf(observable.Values))));
        return Write(Section.Of(("system", system), ("perturbation", perturbation), ("observables", observables), ("run", settings)));
    }

    private static object Describe(Protocol protocol) => (object?)protocol.Formula?.Text
        ?? Section.Of(("times", ListOf(protocol.Times)), ("values", ListOf(protocol.Values)), ("interpolation", Keyword.Of(protocol.Interpolation)));

    private static Section Entry(Transition t) =>
        Section.Of(("from", t.From), ("to", t.To), ("rate", t.Rate), ("reverse", t.Reverse), ("split", t.Split), ("work", t.Work));

    private static Section Table(IReadOnlyList<Transition> transitions)
    {
        static string Name(string state) => state.All(char.IsLetterOrDigit) ? state : $"\"{state.Replace("\"", "\"\"")}\"";
        static string Unless(double value, double usual) => value == usual ? "" : Numbers.Format(value);
        var rows = transitions.Select(t => $"{Name(t.From)},{Name(t.To)},{Numbers.Format(t.Rate)},{Numbers.Format(t.Reverse)},{Unless(t.Split, 0.5)},{Unless(t.Work, 0)}\n");
        return Section.Of(("table", string.Concat(rows.Prepend("from,to,rate,reverse,split,work\n"))));
    }
}
