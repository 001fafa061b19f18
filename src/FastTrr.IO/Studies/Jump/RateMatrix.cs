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

    /// <summary>If rows and columns both add up, the one that does so this many times better decides.</summary>
    private const double DecisiveRatio = 100;

    /// <summary>A misfit this small comes from the arithmetic, and decides nothing.</summary>
    private const double Negligible = 1e-12;

    private const string HowToState =
        "set system.orientation = \"rows\" if entry (i, j) is the rate from i to j, "
        + "or \"columns\" if it is the rate from j to i";

    private readonly Matrix matrix;
    private readonly double[] diagonal;
    private readonly double[] rowSums;
    private readonly double[] columnSums;
    private readonly Orientation orientation;

    /// <param name="matrix">The entries.</param>
    /// <param name="stated">The value of <c>system.orientation</c>, if it is given.</param>
    /// <param name="notices">Is told which orientation was inferred, if none is stated.</param>
    public RateMatrix(Matrix matrix, Node? stated, ICollection<string> notices)
    {
        this.matrix = matrix;
        diagonal = new double[matrix.Size];
        rowSums = new double[matrix.Size];
        columnSums = new double[matrix.Size];
        SumEntries();

        // Rates without a diagonal may add up to 1 by chance. Stating the orientation vouches for them.
        bool isVouchedFor = DiagonalIsEmpty && stated is not null;
        if (!isVouchedFor)
        {
            RefuseProbabilities();
        }

        orientation = stated is null ? InferOrientation(notices) : CheckOrientation(stated.AsKeyword<Orientation>());
    }

    private bool DiagonalIsEmpty => diagonal.All(value => value == 0);

    private bool IsSymmetric =>
        matrix.Entries.All(entry => EntryAt(entry.Key.Column, entry.Key.Row) == entry.Value);

    public List<Transition> Transitions(IReadOnlyList<string> states) =>
    [
        .. matrix.Entries.Keys
            .Where(at => at.Row != at.Column)
            .Select(at => (From: Math.Min(at.Row, at.Column), To: Math.Max(at.Row, at.Column)))
            .Distinct()
            .Order()
            .Select(pair => TransitionBetween(pair.From, pair.To, states)),
    ];

    private static bool AreAllOne(double[] sums) => sums.All(sum => Math.Abs(sum - 1) <= Rounding);

    private static string WordFor(Orientation orientation) => orientation == Orientation.Rows ? "rows" : "columns";

    private double EntryAt(int row, int column) => matrix.Entries.GetValueOrDefault((row, column));

    private double Rate(int from, int to) => orientation == Orientation.Rows ? EntryAt(from, to) : EntryAt(to, from);

    private Transition TransitionBetween(int from, int to, IReadOnlyList<string> states) =>
        new(states[from], states[to], Rate(from, to), Reverse: Rate(to, from));

    private void SumEntries()
    {
        foreach (var ((row, column), value) in matrix.Entries)
        {
            if (row == column)
            {
                diagonal[row] += value;
            }
            else if (value <= 0)
            {
                // A matrix keeps no zeros, so this entry is below zero.
                throw InputException.Because(
                    $"{matrix.Name}: the rate {value} in row {row + 1}, column {column + 1} is negative;",
                    $"only the diagonal may be");
            }

            rowSums[row] += value;
            columnSums[column] += value;
        }
    }

    private void RefuseProbabilities()
    {
        bool holdsProbabilities = diagonal.All(value => value >= 0) && (AreAllOne(rowSums) || AreAllOne(columnSums));
        if (!holdsProbabilities)
        {
            return;
        }

        string rowsOrColumns = AreAllOne(rowSums) ? "rows" : "columns";
        string otherwise = DiagonalIsEmpty ? $". If they are rates, {HowToState}" : "";
        throw InputException.Because(
            $"{matrix.Name}: its {rowsOrColumns} add up to 1, so it holds transition probabilities, not rates.",
            $"Convert it first: for a short lag time τ the rates are (P − 1)/τ{otherwise}");
    }

    /// <summary>The largest sum of a row, or of a column, relative to its diagonal entry.</summary>
    private double Misfit(Orientation candidate)
    {
        // Without a diagonal the sums say nothing, so neither orientation is ruled out.
        if (DiagonalIsEmpty)
        {
            return 0;
        }

        double[] sums = candidate == Orientation.Rows ? rowSums : columnSums;
        return sums.Zip(diagonal, (sum, own) => sum == 0 ? 0 : Math.Abs(sum / own)).Max();
    }

    private Orientation CheckOrientation(Orientation stated)
    {
        if (Misfit(stated) > Rounding)
        {
            string rowsOrColumns = WordFor(stated);
            throw WrongDiagonal(
                $"system.orientation says {rowsOrColumns}, but its {rowsOrColumns} do not add up to zero");
        }

        return stated;
    }

    private Orientation InferOrientation(ICollection<string> notices)
    {
        bool rowsFitBetter = Misfit(Orientation.Rows) <= Misfit(Orientation.Columns);
        Orientation better = rowsFitBetter ? Orientation.Rows : Orientation.Columns;
        Orientation worse = rowsFitBetter ? Orientation.Columns : Orientation.Rows;
        if (Misfit(better) > Rounding)
        {
            throw WrongDiagonal("neither its rows nor its columns add up to zero");
        }

        if (IsSymmetric)
        {
            notices.Add($"{matrix.Name} is symmetric, so its orientation does not matter.");
            return better;
        }

        bool isDecisive = Misfit(worse) > Rounding || Misfit(worse) > DecisiveRatio * Misfit(better) + Negligible;
        if (!isDecisive)
        {
            string reason = DiagonalIsEmpty ? "the diagonal is empty" : "both the rows and the columns add up to zero";
            throw InputException.Because($"{matrix.Name}: {reason}, so the orientation cannot be told; {HowToState}");
        }

        string rowsOrColumns = WordFor(better);
        string direction = rowsFitBetter ? "i to j" : "j to i";
        notices.Add(
            $"{matrix.Name}: the {rowsOrColumns} add up to zero, so entry (i, j) is the rate from {direction}.");
        return better;
    }

    private InputException WrongDiagonal(string finding) =>
        InputException.Because($"{matrix.Name}: {finding}. Correct the diagonal, or leave it empty");
}
