using System.Collections.ObjectModel;

namespace FastTrr;

/// <summary>
/// Ising spins that flip at Glauber's rates, with the energy E = −Σ J sᵢ sⱼ − Σ fieldᵢ sᵢ. Every text is a formula
/// in <c>s</c>, <c>M</c>, <c>E</c>, <c>N</c> and the parameters, as in a study file.
/// </summary>
public sealed class SpinModel
{
    /// <summary>The sites and their bonds. Give either this or <see cref="Bonds"/>.</summary>
    public Lattice? Lattice { get; init; }

    /// <summary>The bonds of any graph. It has as many sites as they or <see cref="FieldBySite"/> reach.</summary>
    public IReadOnlyList<Bond>? Bonds { get; init; }

    /// <summary>The field on every spin.</summary>
    public double Field { get; init; }

    /// <summary>A further field for each site.</summary>
    public IReadOnlyList<double>? FieldBySite { get; init; }

    /// <summary>The ordered phase to stay in. By default the search starts from both, and they must agree.</summary>
    public SpinStart? Start { get; init; }

    /// <summary>V, which must be linear in the spins, M and E. The energy under the drive is E − εh(t)V.</summary>
    public string Potential { get; init; } = "0";

    /// <summary>What is observed, by name. With none, V is observed under the name <c>potential</c>.</summary>
    public IReadOnlyDictionary<string, string> Observables { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Numbers that the formulas may use.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The inverse temperature.</summary>
    public double Beta { get; init; } = 1;
}
