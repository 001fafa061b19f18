using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>Delimited text as people and programs save it. Models and recorded data are both read through this.</summary>
internal sealed class TextTable : TableReader
{
    /// <summary>The headings must come within this many lines, not counting empty ones and comments.</summary>
    private const int LookAhead = 50;
    private const int MostComments = 2000;

    private readonly LineReader lines;
    private readonly Queue<(string Text, long Line, bool IsUnterminated)> ahead = new();
    private readonly Fields fields = new();
    private readonly DecimalMarks marks = new();
    private readonly bool numeric;
    private readonly Layout layout;
    private readonly char separator;

    /// <param name="reader">The text, which this table then owns.</param>
    /// <param name="name">The file, for messages.</param>
    /// <param name="wanted">Names by which to recognise the headings.</param>
    /// <param name="numeric">Whether the rows are mostly numbers, so that the table can do without headings.</param>
    /// <param name="headings">Names for the columns that replace the file's own.</param>
    public TextTable(TextReader reader, string name, IReadOnlyList<string> wanted, bool numeric, IReadOnlyList<string>? headings = null)
        : base(name)
    {
        (lines, this.numeric) = (new LineReader(reader, name), numeric);
        try
        {
            string[] first = ReadAhead();
            layout = (headings is not null || (numeric && Layout.HasLegends(first)) ? null : Layout.ByHeadings(first, wanted, numeric))
                ?? (numeric ? Layout.ByNumbers(first) : null)
                ?? throw InputException.Because($"{name}: {(numeric ? "found no rows of two or more numbers" : $"found no line with the headings {string.Join(", ", wanted)} above rows with as many values")}");
            (separator, HasHeadings) = (layout.Separator, (headings ?? layout.Headings) is not null);
            Columns = headings ?? layout.Headings ?? [.. Enumerable.Range(1, layout.Width).Select(i => $"c{i}")];
            for (int i = 0; i < layout.FirstRow; i++)
            {
                ahead.Dequeue();
            }
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    public bool HasHeadings { get; }

    /// <summary>Whether the row that was read last ended with the file instead of a line break.</summary>
    public bool IsUnterminated { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        while (NextLine(out var text, out long line, out bool unterminated))
        {
            if (Layout.IsComment(text.Span, numeric))
            {
                if (layout.IsContradictedBy(text.ToString()))
                {
                    throw InputException.Because($"{Name}:{line}: the columns change here; split the file at this line");
                }

                continue;
            }

            bool closed = fields.Split(text, separator);
            if (fields.Count > 0 || !closed)
            {
                (Line, IsUnterminated) = (line, unterminated);
                return closed && fields.Count == Columns.Count || Tolerate(closed);
            }
        }

        return marks.Ambiguous(separator) is var (at, number)
            ? throw InputException.Because($"{Name}:{at}: {Spelling.Quote(number)} could have a decimal mark or a thousands mark. Save the numbers without thousands marks, or with another count of decimals")
            : false;
    }

    public ReadOnlySpan<char> Text(int column) => column < 0 ? default : fields[column];

    /// <summary>Null if the column is absent or the cell is empty.</summary>
    public double? OptionalNumber(int column) => Text(column).IsEmpty ? null : Number(column);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column)
    {
        var text = fields[column];
        bool plain = Numbers.TryParsePlain(text, out double value);
        if (!plain && !Numbers.TryParse(text, decimalComma: true, out value))
        {
            throw text.IsEmpty ? Missing(column) : Fault($"{Spelling.Quote(text.ToString())} in column {Spelling.Quote(Columns[column])} is not a number");
        }

        if (!plain || !marks.HasSeenEnoughPoints)
        {
            marks.Note(text, Line);
        }

        return double.IsFinite(value) ? value : throw Missing(column);
    }

    public override long Id(int column) => fields[column].IsEmpty ? throw Missing(column) : IdOf(fields[column]);

    public override void Dispose() => lines.Dispose();

    /// <summary>A row may leave out its last cells where separators show which are present, unless the file breaks off in it.</summary>
    private bool Tolerate(bool closed) =>
        !closed ? throw Fault($"a quote is never closed")
        : fields.Count < Columns.Count && separator != Fields.Blanks && !(numeric && IsUnterminated) ? true
        : throw Fault($"the row has {fields.Count} values, but the table has {Columns.Count} columns{(
            fields.Count < Columns.Count && IsUnterminated ? "; the last line is cut off"
            : fields.Count > Columns.Count && separator == ',' ? "; decimal commas need another separator, or quotes" : "")}");

    private bool NextLine(out Memory<char> text, out long line, out bool unterminated)
    {
        bool found = ahead.TryDequeue(out var early);
        text = early.Text?.ToCharArray();
        (found, line, unterminated) = found ? (true, early.Line, early.IsUnterminated) : (lines.TryRead(out text), lines.Number, lines.IsUnterminated);
        return found;
    }

    private string[] ReadAhead()
    {
        for (int rows = 0, size = 0; rows < LookAhead && (rows < 4 || size < 1 << 16) && lines.TryRead(out var line);)
        {
            bool isComment = Layout.IsComment(line.Span, numeric);
            if (!line.Span.IsWhiteSpace() && !(isComment && ahead.Count > MostComments))
            {
                ahead.Enqueue((line.ToString(), lines.Number, lines.IsUnterminated));
                (rows, size) = isComment ? (rows, size) : (rows + 1, size + line.Length);
            }
        }

        return [.. ahead.Select(entry => entry.Text)];
    }
}
