using FastTrr.Programs;
using FastTrr.Sampling;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// Adds one rest of a path to the path-weight sums of the output times that it covers. Here a lane is an output
/// time, from the rest's first on. Scalars describe the rest, and tables over the times take the place of the noise.
/// <see cref="PathWeightTables"/> defines Lⱼ, cⱼ and Hⱼ.
/// </summary>
internal sealed class RestProgram
{
    // The scalars. Those of each term follow, and then O − ⟨O⟩ of each observable.
    public const int LastRow = 0;
    public const int Entropy = 1;
    public const int FirstTerm = 2;

    // The scalars of one term: cⱼ, and Lⱼ at the first row.
    public const int Loss = 0;
    public const int LogWeight = 1;
    public const int ScalarsPerTerm = 2;

    /// <summary>The first table holds the rows' numbers.</summary>
    public const int RowNumbers = 0;

    /// <summary>What it takes to mask, multiply and add one sum.</summary>
    private const int OperationsPerSum = 4;

    public RestProgram(int observables, int order)
    {
        int terms = order - 1;
        var centred = new Rows(Bank.Scalars, FirstTerm + terms * ScalarsPerTerm, observables) { Unit = 1 };
        Scalars = centred.First + observables;

        var program = ProgramWriter.For(cost: order * (order + OperationsPerSum * observables));
        Rows isCovered = program.Scratch(1);
        Rows[] coefficients = [.. Enumerable.Range(0, order).Select(_ => program.Scratch(1))];
        program.Once(pass =>
        {
            pass.Write(isCovered, Functions.Step(Scalar(pass, LastRow) - pass.Read(Table(RowNumbers))));
            Term[] logWeight = [.. Enumerable.Range(0, terms).Select(term => LogWeightAtRows(pass, term))];
            foreach (var (rows, coefficient) in coefficients.Zip(PathWeightSeries.Of(Scalar(pass, Entropy), logWeight)))
            {
                pass.Write(rows, coefficient);
            }
        });

        // Past the rest's end a coefficient may have overflowed, but zero times anything is zero.
        var layout = new RowLayout(Bank.State);
        Rows[] sums = [.. coefficients.Select(_ => layout.Add(observables))];
        program.ForEach(observables, pass =>
        {
            Term observed = pass.Read(isCovered) * pass.Read(centred);
            foreach (var (ofOrder, coefficient) in sums.Zip(coefficients))
            {
                pass.Add(ofOrder, pass.Read(coefficient) * observed);
            }
        });
        Program = program.Finish();
    }

    /// <summary>Its state is the sums, by order and then observable.</summary>
    public VectorProgram Program { get; }

    /// <summary>How many describe a rest.</summary>
    public int Scalars { get; }

    /// <summary>The table that holds Hⱼ as floats. The next one holds what they lose by rounding.</summary>
    public static int IntegralTable(int term) => 1 + 2 * term;

    /// <summary>Lⱼ falls by cⱼ times the growth of Hⱼ, whose two parts keep its precision.</summary>
    private static Term LogWeightAtRows(IPass pass, int term)
    {
        int own = FirstTerm + term * ScalarsPerTerm;
        Term growth = Growth(pass, IntegralTable(term)) + Growth(pass, IntegralTable(term) + 1);
        return Scalar(pass, own + LogWeight) - Scalar(pass, own + Loss) * growth;
    }

    private static Term Growth(IPass pass, int table) =>
        pass.Read(Table(table)) - pass.Read(Table(table, atFirstRow: true));

    private static Term Scalar(IPass pass, int index) =>
        pass.Read(new Rows(Bank.Scalars, index, count: 1) { Unit = 1 });

    private static Rows Table(int index, bool atFirstRow = false) =>
        new(Bank.Noise, index, count: 1) { Unit = 1, IsUniform = atFirstRow };
}
