namespace FastTrr.Programs;

/// <summary>What the body of a loop can do. It must not read what it has itself written.</summary>
internal interface IPass
{
    Term Read(Selection source);

    /// <summary>This pass's entry of a list of numbers. A list of one holds for all passes.</summary>
    Term Number(double[] values);

    void Write(Selection target, Term value);

    void Add(Selection target, Term value);
}
