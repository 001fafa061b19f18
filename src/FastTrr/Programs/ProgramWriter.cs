namespace FastTrr.Programs;

/// <summary>
/// Writes a program as a series of loops. A small model's loops are unrolled into one piece of straight-line code,
/// whose values stay in registers. A large model's stay loops, because the JIT does not optimise a huge method.
/// </summary>
internal abstract class ProgramWriter
{
    /// <summary>The most steps of formulas that are unrolled. More could exceed what the JIT optimises.</summary>
    private const double MostUnrolled = 700;

    private readonly RowLayout scratch = new(Bank.Scratch);

    /// <summary>A writer for a program that evaluates formulas of about this many steps.</summary>
    public static ProgramWriter For(double cost) => cost <= MostUnrolled ? new UnrolledWriter() : new LoopWriter();

    /// <summary>Rows for what one loop hands to a later one. They must be written before they are read.</summary>
    public Rows Scratch(int count) => scratch.Add(count, unit: 0);

    /// <summary>Adds a loop. Its body is called now, to write the code, and not when the program runs.</summary>
    public abstract void ForEach(int passes, Action<IPass> body);

    public void Once(Action<IPass> body) => ForEach(1, body);

    public void Clear(Rows rows) => ForEach(rows.Count, pass => pass.Write(rows, 0));

    public VectorProgram Finish() => new(Loops(), scratch.Count);

    protected abstract IReadOnlyList<Loop> Loops();
}
