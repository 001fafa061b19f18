using FastTrr.Formulas;
using FastTrr.Formulas.Indexed;
using FastTrr.Programs;
using FastTrr.Simd;

namespace FastTrr.Tests.Programs;

/// <summary>A formula in y and x[1] … x[4], with its value and gradient as vector code.</summary>
internal sealed unsafe class CompiledFormula
{
    public const int Elements = 4;

    private const int Lanes = Wide.MostLanes;

    private readonly RowLayout layout = new(Bank.State);
    private readonly Rows[] variables;
    private readonly Rows[] gradient;
    private readonly Rows value;
    private readonly VectorProgram program;

    /// <summary>The variables are of about the given length, and the value of about the given size.</summary>
    public CompiledFormula(string text, bool unrolled, double length = 1, double size = 1)
    {
        Formula = Parse(text);
        variables = [layout.Add(1, length), layout.Add(Elements, length)];
        gradient = [layout.Add(1, size / length), layout.Add(Elements, size / length)];
        value = layout.Add(1, size);

        ProgramWriter writer = unrolled ? new UnrolledWriter() : new LoopWriter();
        Rows result = writer.Evaluate(Formula, variables);
        writer.Once(pass => pass.Write(value, pass.Read(result)));
        writer.AddGradient(Formula, variables, gradient, weight: _ => 1);
        program = writer.Finish();
    }

    public IndexedFormula Formula { get; }

    public static IndexedFormula Parse(string text)
    {
        VariableArray[] arrays = [new("y", 1, IsIndexed: false), new("x", Elements, IsIndexed: true)];
        return IndexedFormula.Parse(text, "f", new Scope(Parameters.None.With("n", Elements), arrays));
    }

    /// <summary>The formula in doubles, at y and then the elements of x.</summary>
    public double ValueAt(double[] point) => Formula.ValueAt(point[..1], point[1..]);

    /// <summary>The value and then the derivatives, from the last lane.</summary>
    public double[] Run(double[] point, int? width = null)
    {
        var memory = new LaneMemory(layout.Count, Lanes);
        for (int row = 0; row < point.Length; row++)
        {
            memory.Row(row).Fill(variables[0].Stored(point[row]));
        }

        program.Bind(width ?? VectorWidth.Widest, Lanes).Run(memory, Lanes);
        IEnumerable<double> LastLane(Rows rows) =>
            Enumerable.Range(0, rows.Count).Select(i => memory.Values(rows, i)[^1]);
        return [.. LastLane(value), .. gradient.SelectMany(LastLane)];
    }
}
