using FastTrr.Formulas.Indexed;
using FastTrr.Programs;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>A program that works out some formulas, and the little that must be read from the words for it.</summary>
internal sealed class SpinView
{
    /// <param name="tables">The magnet.</param>
    /// <param name="results">The rows that the program writes. Those of the spins come after them.</param>
    /// <param name="formulas">What it evaluates.</param>
    /// <param name="write">Writes the results, given the formulas' values.</param>
    /// <param name="showsAllSpins">Whether to unpack even the spins that no formula names.</param>
    public SpinView(
        SpinTables tables,
        RowLayout results,
        IndexedFormula[] formulas,
        Action<IPass, Term[]> write,
        bool showsAllSpins = false)
    {
        var named = formulas
            .SelectMany(formula => formula.Sums)
            .SelectMany(sum => sum.Entries.OfType<Entry.Variable>())
            .ToLookup(variable => variable.Array);
        var namedSites = named[Magnet.OfSpins].SelectMany(variable => variable.Elements).Distinct().Order();
        Sites = [.. showsAllSpins ? Enumerable.Range(0, tables.Sites.Size) : namedSites];
        Spins = new Rows(Bank.State, results.Count, Sites.Length > 0 ? Sites[^1] + 1 : 0) { Unit = 1 };

        SpinSum[] Needed(SpinSum sum, int variable) => named.Contains(variable) ? [sum] : [];
        Sums = [.. Needed(tables.Magnetisation, Magnet.OfMagnetisation), .. Needed(tables.Energy, Magnet.OfEnergy)];

        var program = ProgramWriter.For(formulas.Sum(formula => formula.Cost));
        Rows[] variables = [Spins, tables.Magnetisation.Result, tables.Energy.Result];
        Rows[] values = [.. formulas.Select(formula => program.Evaluate(formula, variables))];
        program.Once(pass => write(pass, [.. values.Select(value => pass.Read(value))]));
        Program = program.Finish();
    }

    /// <summary>The sites to unpack.</summary>
    public int[] Sites { get; }

    /// <summary>The rows that they go to, by site.</summary>
    public Rows Spins { get; }

    /// <summary>Those of M and E that are named.</summary>
    public SpinSum[] Sums { get; }

    public VectorProgram Program { get; }

    /// <summary>The vector operations for each vector of lanes, to show so many setups.</summary>
    public double Operations(int setups) =>
        setups * (Program.Operations + Sites.Length) + Sums.Sum(sum => sum.Terms + (double)setups * sum.Runs.Length);
}
