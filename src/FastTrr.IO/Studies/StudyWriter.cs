using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Toml;
using static FastTrr.IO.Toml.TomlWriter;

namespace FastTrr.IO.Studies;

/// <summary>Writes a study as self-contained TOML that runs to the same numbers.</summary>
internal static class StudyWriter
{
    /// <summary>A large study takes seconds to write, and every checkpoint holds it.</summary>
    private static readonly ConditionalWeakTable<Study, string> Written = [];

    public static string ToToml(Study study) => Written.GetValue(study, _ => Compose(study, study.Completed));

    /// <summary>Without what would be chosen for its run, since a spectrum chooses that for each frequency.</summary>
    public static string OfSpectrum(Study study) =>
        "# A spectrum does not use the protocol, end and intervals.\n" + Compose(study, study.Settings);

    private static string Compose(Study study, RunSettings settings)
    {
        var format = Kinds.Of(study.System);
        var tables = format.Write(study.System);
        tables.System.Insert(0, "kind", new Node(format.Kind));
        tables.Perturbation.Add("protocol", Describe(study.Protocol));
        return Write(Section.Of(
            ("parameters", ParameterTable.Write(study.Parameters)),
            ("system", tables.System),
            ("perturbation", tables.Perturbation),
            ("observables", tables.Observables),
            ("units", UnitTable.Write(study.Units)),
            ("run", RunTable.Write(settings))));
    }

    private static Node Describe(Protocol protocol)
    {
        if (protocol.Formula is { } formula)
        {
            return new Node(formula.Text);
        }

        return new Node(Section.Of(
            ("times", ListOf(protocol.Times)),
            ("values", ListOf(protocol.Values)),
            ("interpolation", Keyword.Of(protocol.Interpolation))));
    }
}
