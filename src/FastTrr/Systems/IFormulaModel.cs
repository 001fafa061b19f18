using FastTrr.Formulas.Indexed;
using FastTrr.Input;

namespace FastTrr.Systems;

/// <summary>A model whose perturbation and observables are formulas.</summary>
internal interface IFormulaModel
{
    /// <summary>V.</summary>
    IndexedFormula Potential { get; }

    string[] ObservableNames { get; }

    IndexedFormula[] Observables { get; }

    /// <summary>What the checks of the equilibrium look at: the energy, V, the observables and perhaps more.</summary>
    IndexedFormula[] Watched { get; }

    /// <summary>Parses the observables that are given. With none, V is observed.</summary>
    static (string[] Names, IndexedFormula[] Formulas) ParseObservables(
        IReadOnlyDictionary<string, string> given, string potential, Scope scope)
    {
        var observed = given.DefaultIfEmpty(new(PathColumns.Potential, potential)).ToArray();
        string[] names = [.. observed.Select(observable => observable.Key)];
        Require.ObservableNames(names);
        var formulas = observed.Select(each => IndexedFormula.Parse(each.Value, StudyKeys.Observable(each.Key), scope));
        return (names, [.. formulas]);
    }
}
