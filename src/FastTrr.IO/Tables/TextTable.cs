using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Tables.TextFormats;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>Delimited text as people and programs save it. Models and recorded data are both read by this.</summary>
internal sealed class TextTable : TableReader
{
    private readonly PreviewedLines lines;
    private readonly TableRequest request;
    private readonly TextFormat format;
    private readonly Layout layout;
    private readonly TextRows rows;
    private readonly Fields fields;
    private readonly DecimalMarks marks = new();
    private readonly int width;

    /// <summary>Columns that share a heading, as an index that is written twice does. They must agree.</summary>
    private readonly List<int[]> twins = [];

    /// <param name="reader">The text, which this table then owns.</param>
    /// <param name="name">The file, for messages.</param>
    /// <param name="request">What is known about the table.</param>
    /// <param name="notices">Is told what was skipped or assumed.</param>
    public TextTable(TextReader reader, string name, TableRequest request, ICollection<string> notices)
        : base(name)
    {
        this.request = request;
        lines = new PreviewedLines(new LineReader(reader, name), request);
        var remarks = new Remarks(name, notices);
        try
        {
            format = request.MayBeRecorded ? TextFormat.Of(lines) : TextFormat.Plain;
            lines.SkipTo(request.FirstLine);
            layout = format.FindLayout(lines, request, remarks)
                ?? TextFormat.Plain.FindLayout(lines, request, remarks)
                ?? throw NoTable();
        }
        catch
        {
            lines.Dispose();
            throw;
        }

        var headings = request.Headings ?? (IsReadByPosition() ? null : layout.Headings);
        HasHeadings = headings is not null;
        Columns = headings ?? [.. Enumerable.Range(0, layout.Width).Select(Heading.Default)];
        width = Columns.Count;
        lines.Skip(layout.FirstRow);
        rows = new TextRows(lines, format, layout, request, remarks);
        fields = rows.Fields;
    }

    public override string Format => format.Name;

    public override int? ImpliedTime => layout.ImpliedTime ?? base.ImpliedTime;

    /// <summary>Whether the row that was read last ended with the file instead of a line break.</summary>
    public bool IsUnterminated { get; private set; }

    public override string UnitOf(int column)
    {
        string inHeading = base.UnitOf(column);
        return inHeading != "" ? inHeading : layout.Units.ElementAtOrDefault(column) ?? "";
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        if (!rows.MoveNext())
        {
            CheckDecimalMarks();
            return false;
        }

        Line = lines.Number;
        IsUnterminated = lines.IsUnterminated;
        if (fields.Count != width && !MayLeaveOutLastCells())
        {
            throw WrongWidth();
        }

        if (twins.Count > 0)
        {
            CheckTwinsAgree();
        }

        return true;
    }

    public ReadOnlySpan<char> Text(int column) => column < 0 ? default : fields[column];

    public override bool IsLabel(int column) => fields[column].IsEmpty || Cells.IsWord(fields[column]);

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
            rows.NumberColumn ??= column;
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

    protected override int ChooseAmong(int[] columns, string name)
    {
        bool shareHeading = columns.All(column => Columns[column] == Columns[columns[0]]);
        if (!request.IsNumeric || !shareHeading)
        {
            return base.ChooseAmong(columns, name);
        }

        twins.Add(columns);
        return columns[0];
    }

    /// <summary>Names that a program keeps in its comments may be passed over for c1, c2, and so on.</summary>
    private bool IsReadByPosition() =>
        format != TextFormat.Plain
        && request.Wanted.Any(name => Heading.IsDefault(name) && !Heading.IsAmong(layout.Headings ?? [], name));

    /// <summary>A row may be short if separators show which cells it has and the file is not cut off.</summary>
    private bool MayLeaveOutLastCells()
    {
        bool mayBeCutOff = request.IsNumeric && IsUnterminated;
        return fields.Count < Columns.Count && layout.Separator != Fields.Blanks && !mayBeCutOff;
    }

    private void CheckTwinsAgree()
    {
        foreach (int[] columns in twins)
        {
            foreach (int other in columns.AsSpan(1))
            {
                if (IdOf(fields[other]) != IdOf(fields[columns[0]]))
                {
                    string heading = Spelling.Quote(Columns[other]);
                    throw Fault($"there are two columns named {heading}, and here they differ; rename one");
                }
            }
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

    private InputException NoTable()
    {
        if (request.IsNumeric)
        {
            return InputException.Because($"{Name}: found no rows of numbers{request.HowToPlace}");
        }

        string names = string.Join(", ", request.Wanted);
        return InputException.Because(
            $"{Name}: found no line with the headings {names} above rows with as many values");
    }

    private InputException WrongWidth()
    {
        string hint = request.HowToPlace;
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
