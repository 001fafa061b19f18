using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>Delimited text as people and programs save it. Models and recorded data are both read by this.</summary>
internal sealed class TextTable : TableReader
{
    private readonly PreviewedLines lines;
    private readonly Fields fields = new();
    private readonly DecimalMarks marks = new();
    private readonly bool numeric;
    private readonly Layout layout;

    /// <param name="reader">The text, which this table then owns.</param>
    /// <param name="name">The file, for messages.</param>
    /// <param name="wanted">Names by which to recognise the headings.</param>
    /// <param name="numeric">Whether the rows are mostly numbers, so that the table can do without headings.</param>
    /// <param name="headings">Names that replace the file's own, for a table of numbers.</param>
    public TextTable(
        TextReader reader,
        string name,
        IReadOnlyList<string> wanted,
        bool numeric,
        IReadOnlyList<string>? headings = null)
        : base(name)
    {
        lines = new PreviewedLines(new LineReader(reader, name));
        this.numeric = numeric;
        try
        {
            string[] preview = lines.Preview(numeric);
            Layout? found = headings is null ? Layout.Find(preview, wanted, numeric) : NumberRows.FindLayout(preview);
            layout = found ?? throw NoTable(wanted);
            Notices = LammpsAverages.Recognises(preview) ? [LammpsAverages.Notice] : [];
        }
        catch
        {
            lines.Dispose();
            throw;
        }

        HasHeadings = headings is not null || layout.Headings is not null;
        Columns = headings ?? layout.ColumnNames;
        lines.Skip(layout.FirstRow);
    }

    public bool HasHeadings { get; }

    /// <summary>Whether the row that was read last ended with the file instead of a line break.</summary>
    public bool IsUnterminated { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        while (lines.TryRead(out var text))
        {
            if (Comments.IsComment(text.Span, numeric))
            {
                CheckColumnsStay(text.ToString());
                continue;
            }

            bool quotesAreClosed = fields.Split(text, layout.Separator);
            if (quotesAreClosed && fields.Count == 0)
            {
                continue;
            }

            Line = lines.Number;
            IsUnterminated = lines.IsUnterminated;
            if (!quotesAreClosed)
            {
                throw Fault($"a quote is never closed");
            }

            if (fields.Count != Columns.Count && !MayLeaveOutLastCells())
            {
                throw WrongWidth();
            }

            return true;
        }

        CheckDecimalMarks();
        return false;
    }

    public ReadOnlySpan<char> Text(int column) => column < 0 ? default : fields[column];

    /// <summary>Null if the column is absent or the cell is empty.</summary>
    public double? OptionalNumber(int column) => Text(column).IsEmpty ? null : Number(column);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column)
    {
        var text = fields[column];
        bool isPlain = Numbers.TryParsePlain(text, out double value);
        if (!isPlain && !Numbers.TryParse(text, decimalComma: true, out value))
        {
            throw text.IsEmpty ? Missing(column) : NotANumber(column);
        }

        if (!isPlain || !marks.HasSeenEnoughPoints)
        {
            marks.Note(text, Line);
        }

        if (!double.IsFinite(value))
        {
            throw Missing(column);
        }

        return value;
    }

    public override long Id(int column)
    {
        var text = fields[column];
        if (text.IsEmpty)
        {
            throw Missing(column);
        }

        return IdOf(text);
    }

    public override void Dispose() => lines.Dispose();

    /// <summary>A row may be short if separators show which cells it has and the file is not cut off.</summary>
    private bool MayLeaveOutLastCells()
    {
        bool mayBeCutOff = numeric && IsUnterminated;
        return fields.Count < Columns.Count && layout.Separator != Fields.Blanks && !mayBeCutOff;
    }

    private void CheckColumnsStay(string comment)
    {
        if (layout.IsContradictedBy(comment))
        {
            throw InputException.Because(
                $"{Name}:{lines.Number}: the columns change here; split the file at this line");
        }
    }

    private void CheckDecimalMarks()
    {
        var number = marks.Ambiguous(layout.Separator);
        if (number is not null)
        {
            throw InputException.Because(
                $"{Name}:{number.Line}: {Spelling.Quote(number.Text)} could have a decimal mark or a thousands mark.",
                $"Save the numbers without thousands marks, or with another count of decimals");
        }
    }

    private InputException NoTable(IReadOnlyList<string> wanted)
    {
        if (numeric)
        {
            return InputException.Because($"{Name}: found no rows of two or more numbers");
        }

        string names = string.Join(", ", wanted);
        return InputException.Because(
            $"{Name}: found no line with the headings {names} above rows with as many values");
    }

    private InputException WrongWidth()
    {
        string hint = "";
        if (fields.Count < Columns.Count && IsUnterminated)
        {
            hint = "; the last line is cut off";
        }
        else if (fields.Count > Columns.Count && layout.Separator == ',')
        {
            hint = "; decimal commas need another separator, or quotes";
        }

        return Fault($"the row has {fields.Count} values, but the table has {Columns.Count} columns{hint}");
    }

    private InputException NotANumber(int column)
    {
        string cell = fields[column].ToString();
        return Fault($"{Spelling.Quote(cell)} in column {Spelling.Quote(Columns[column])} is not a number");
    }
}
