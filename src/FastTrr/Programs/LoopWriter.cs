namespace FastTrr.Programs;

/// <summary>Writes the body of each loop once, with tables of the rows and numbers that its passes take.</summary>
internal sealed class LoopWriter : ProgramWriter
{
    private readonly List<Loop> loops = [];

    public override void ForEach(int passes, Action<IPass> body)
    {
        var loop = new Loop(passes);
        body(new EveryPass(loop));
        loops.Add(loop);
    }

    /// <summary>Leaves out what nothing reads, such as the value of an energy when only its force is wanted.</summary>
    protected override IReadOnlyList<Loop> Loops()
    {
        HashSet<Rows> readLater = [];
        bool IsWasted(Rows rows) => rows.Bank == Bank.Scratch && !readLater.Contains(rows);

        foreach (var loop in Enumerable.Reverse(loops))
        {
            loop.Stores.RemoveAll(store => IsWasted(store.Target.Rows));
            readLater.UnionWith(loop.RowsRead());
        }

        return [.. loops.Where(loop => loop.Stores.Count > 0)];
    }

    private sealed class EveryPass(Loop loop) : IPass
    {
        public Term Read(Selection source) => loop.Load(source);

        public Term Number(double[] values) =>
            values.All(value => value.Equals(values[0])) ? values[0] : loop.Tabulate(values);

        public void Write(Selection target, Term value) => loop.Store(target, value, adds: false);

        public void Add(Selection target, Term value)
        {
            if (!value.IsZero)
            {
                loop.Store(target, value, adds: true);
            }
        }
    }
}
