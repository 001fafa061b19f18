using FastTrr.IO.Matrices;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Studies.Jump;

/// <summary>Which index of a rate matrix is the state that is left.</summary>
internal enum Orientation
{
    /// <summary>Entry (i, j) is the rate from i to j, and the rows add up to zero.</summary>
    Rows,

    /// <summary>Entry (i, j) is the rate from j to i, and the columns add up to zero.</summary>
    Columns,
}

/// <summary>Works out which way a rate matrix is written, and turns it into transitions.</summary>
internal sealed class RateMatrix
{
    /// <summary>How far a sum may be from zero, relative to the diagonal, since published rates are rounded.</summary>
    private const double Rounding = 0.01;

    private const string Ask = "set system.orientation = \"rows\" if entry (i, j) is the rate from i to j, or \"columns\" if it is the rate from j to i";

    private readonly Matrix matrix;
    private readonly Orientation orientation;

    public RateMatrix(Matrix matrix, Node? stated, ICollection<string> notices)
    {
        this.matrix = matrix;
        double[] diagonal = new double[matrix.Size], rows = new double[matrix.Size], columns = new double[matrix.Size];
        foreach (var ((i, j), value) in matrix.Entries)
        {
            diagonal[i] += i == j ? value : 0;
            rows[i] += value;
            columns[j] += i == j || value > 0
                ? value
                : throw InputException.Because($"{matrix.Name}: the rate {value} in row {i + 1}, column {j + 1} is negative; only the diagonal may be");
        }

        bool isEmpty = diagonal.All(value => value == 0), isSymmetric = matrix.Entries.All(entry => matrix.Entries.GetValueOrDefault((entry.Key.Column, entry.Key.Row)) == entry.Value);
        if ((!isEmpty || stated is null) && diagonal.All(value => value >= 0) && (rows.All(IsOne) || columns.All(IsOne)))
        {
            throw InputException.Because($"{matrix.Name}: its {(rows.All(IsOne) ? "rows" : "columns")} add up to 1, so it holds transition probabilities, not rates. Convert it first: for a short lag time τ the rates are (P − 1)/τ{(isEmpty ? $". If they are rates, {Ask}" : "")}");
        }

        double Misfit(double[] sums) => isEmpty ? 0 : sums.Zip(diagonal, (sum, own) => sum == 0 ? 0 : Math.Abs(sum / own)).Max();
        var (byRows, byColumns) = (Misfit(rows), Misfit(columns));
        orientation = stated?.AsKeyword<Orientation>() ?? (byRows <= byColumns ? Orientation.Rows : Orientation.Columns);
        var (chosen, other, word) = orientation == Orientation.Rows ? (byRows, byColumns, "rows") : (byColumns, byRows, "columns");
        if (chosen > Rounding)
        {
            throw InputException.Because($"{matrix.Name}: {(stated is null ? "neither its rows nor its columns add up to zero" : $"system.orientation says {word}, but its {word} do not add up to zero")}. Correct the diagonal, or leave it empty");
        }

        if (stated is null)
        {
            notices.Add(isSymmetric ? $"{matrix.Name} is symmetric, so its orientation does not matter."
                : other > Rounding || other > 100 * chosen + 1e-12 ? $"{matrix.Name}: the {word} add up to zero, so entry (i, j) is the rate from {(word == "rows" ? "i to j" : "j to i")}."
                : throw InputException.Because($"{matrix.Name}: {(isEmpty ? "the diagonal is empty" : "both the rows and the columns add up to zero")}, so the orientation cannot be told; {Ask}"));
        }
    }

    public List<Transition> Transitions(IReadOnlyList<string> states)
    {
        double Rate(int from, int to) => matrix.Entries.GetValueOrDefault(orientation == Orientation.Rows ? (from, to) : (to, from));
        var pairs = matrix.Entries.Keys.Where(at => at.Row != at.Column).Select(at => (Low: Math.Min(at.Row, at.Column), High: Math.Max(at.Row, at.Column)));
        return [.. pairs.Distinct().Order().Select(pair => new Transition(states[pair.Low], states[pair.High], Rate(pair.Low, pair.High), Rate(pair.High, pair.Low)))];
    }

    private static bool IsOne(double sum) => Math.Abs(sum - 1) <= Rounding;
}
