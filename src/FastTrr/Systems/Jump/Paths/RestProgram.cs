using FastTrr.Programs;
using FastTrr.Sampling;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// Adds one rest of a path to the path-weight sums of the output times that it covers. Here a lane is an output
/// time, from the rest's first on, and the rest is described by scalars.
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

    /// <summary>The bank of noise holds the rows' numbers, and then the two parts of each Hⱼ.</summary>
    public const int RowNumbers = 0;

    public RestProgram(int observables, int order)
    {
        int terms = order - 1;
        int firstObservable = FirstTerm + terms * ScalarsPerTerm;
        Scalars = firstObservable + observables;

        var program = ProgramWriter.For(cost: order * (order + observables));
        program.Once(pass =>
        {
            Term[] logWeight = [.. Enumerable.Range(0, terms).Select(term => LogWeightAtRows(pass, term))];
            Term[] coefficients = PathWeightSeries.Of(Scalar(pass, Entropy), logWeight);
            Term isCovered = Functions.Step(Scalar(pass, LastRow) - pass.Read(Tabulated(RowNumbers)));
            var sums = new RowLayout(Bank.State);
            for (int observable = 0; observable < observables; observable++)
            {
                Term centred = isCovered * Scalar(pass, firstObservable + observable);
                foreach (Term coefficient in coefficients)
                {
                    pass.Add(sums.Add(1), coefficient * centred);
                }
            }
        });
        Program = program.Finish();
    }

    /// <summary>Its state is the sums, by observable and then order.</summary>
    public VectorProgram Program { get; }

    /// <summary>How many describe a rest.</summary>
    public int Scalars { get; }

    /// <summary>The row of the noise that holds Hⱼ as floats. The next one holds what they lose by rounding.</summary>
    public static int IntegralRow(int term) => 1 + 2 * term;

    /// <summary>Lⱼ falls by cⱼ times the growth of Hⱼ, whose two parts keep its precision.</summary>
    private static Term LogWeightAtRows(IPass pass, int term)
    {
        int own = FirstTerm + term * ScalarsPerTerm;
        Term growth = Growth(pass, IntegralRow(term)) + Growth(pass, IntegralRow(term) + 1);
        return Scalar(pass, own + LogWeight) - Scalar(pass, own + Loss) * growth;
    }

    private static Term Growth(IPass pass, int row) =>
        pass.Read(Tabulated(row)) - pass.Read(Tabulated(row, atFirstRow: true));

    private static Term Scalar(IPass pass, int index) =>
        pass.Read(new Rows(Bank.Scalars, index, count: 1) { Unit = 1 });

    private static Rows Tabulated(int row, bool atFirstRow = false) =>
        new(Bank.Noise, row, count: 1) { Unit = 1, IsUniform = atFirstRow };
}
