using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments.Wide;

/// <summary>
/// Gives a wide table's values one to a row. Its columns are the value, the time, the trajectory's id, and then those
/// of the file that all values of a row share.
/// </summary>
internal abstract class WideTable : TableReader
{
    public const int ValueColumn = 0;
    public const int TimeColumn = 1;
    public const int IdColumn = 2;
    private const int FirstShared = 3;

    private readonly int[] shared;

    /// <param name="file">Whose table this one then owns.</param>
    /// <param name="timeHeading">Empty if the time is only an index.</param>
    /// <param name="shared">Columns of the file's table.</param>
    protected WideTable(WideFile file, string timeHeading, int[] shared)
        : base(file.Table.Name)
    {
        Source = file.Table;
        this.shared = shared;
        Columns = [file.Keys.Variable, timeHeading, "", .. shared.Select(column => Source.Columns[column])];
    }

    public override string Format => Source.Format;

    /// <summary>Where the values and the times are, in the user's terms.</summary>
    public abstract string Description { get; }

    /// <summary>The table as the file has it.</summary>
    public TableReader Source { get; }

    public override void Dispose() => Source.Dispose();

    /// <summary>The place in the file's table of one of the shared columns.</summary>
    protected int SourceOf(int column) => shared[column - FirstShared];
}
