using FastTrr.Formulas;

namespace FastTrr.IO.Experiments;

/// <summary>How V, h and the observables follow from the columns of a row.</summary>
internal sealed class RowFormulas
{
    /// <param name="potential">V.</param>
    /// <param name="drive">h, or null if it is not recorded.</param>
    /// <param name="observables">Each O.</param>
    public RowFormulas(Formula potential, Formula? drive, Formula[] observables)
    {
        All = drive is null ? [potential, .. observables] : [potential, drive, .. observables];
        FirstObservable = All.Length - observables.Length;
        Variables = [.. All.SelectMany(formula => formula.Variables).Distinct()];
    }

    /// <summary>V, then h if it is recorded, then the observables.</summary>
    public Formula[] All { get; }

    public int FirstObservable { get; }

    /// <summary>The names of the columns that the formulas use, each once.</summary>
    public string[] Variables { get; }
}
