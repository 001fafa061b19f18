using FastTrr.IO.Toml;
using FastTrr.Systems;

namespace FastTrr.IO.Studies;

/// <summary>
/// How one kind of system stands in a study file. The protocol and <c>[run]</c> are the same for all.
/// </summary>
internal interface IKindFormat
{
    /// <summary>The value of <c>system.kind</c>.</summary>
    string Kind { get; }

    /// <summary>The keys of <c>[perturbation]</c> that the kind has, beside <c>protocol</c>.</summary>
    IReadOnlyList<string> PerturbationKeys { get; }

    bool Describes(ISystem system);

    ISystem Read(GivenSystem given, Document document);

    /// <summary>Tables that refer to no other file, and that read back to the same numbers.</summary>
    WrittenSystem Write(ISystem system);
}

/// <summary>The tables of a study file that a kind reads.</summary>
internal sealed record GivenSystem(Node System, KeySet Perturbation, Section Observables);

/// <summary>The tables that a kind writes, without the keys <c>kind</c> and <c>protocol</c>.</summary>
internal sealed record WrittenSystem(Section System, Section Perturbation, Section Observables);
