namespace FastTrr.Programs;

/// <summary>
/// Writes every pass of every loop into one piece of code. Reading a row gives the term that was last written
/// to it, so nothing goes through memory until the end, and scratch rows never do.
/// </summary>
internal sealed class UnrolledWriter : ProgramWriter
{
    private readonly Loop whole = new(passes: 1);
    private readonly OrderedDictionary<Element, Term> held = [];
    private readonly HashSet<Element> written = [];

    public override void ForEach(int passes, Action<IPass> body)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            body(new OnePass(this, pass));
        }
    }

    protected override IReadOnlyList<Loop> Loops()
    {
        foreach (var (element, value) in held)
        {
            if (written.Contains(element) && element.Rows.Bank != Bank.Scratch)
            {
                whole.Store(element.Rows[element.Index], value, adds: false);
            }
        }

        return [whole];
    }

    private Term Read(Element element)
    {
        if (!held.TryGetValue(element, out Term value))
        {
            value = whole.Load(element.Rows[element.Index]);
            held[element] = value;
        }

        return value;
    }

    private void Write(Element element, Term value)
    {
        held[element] = value;
        written.Add(element);
    }

    private readonly record struct Element(Rows Rows, int Index);

    private sealed class OnePass(UnrolledWriter writer, int pass) : IPass
    {
        public Term Read(Selection source) => writer.Read(ElementOf(source));

        public Term Number(double[] values) => values[values.Length == 1 ? 0 : pass];

        public void Write(Selection target, Term value) => writer.Write(ElementOf(target), value);

        public void Add(Selection target, Term value) => Write(target, Read(target) + value);

        private Element ElementOf(Selection selection) =>
            new(selection.Rows, selection.RowOf(pass) - selection.Rows.First);
    }
}
