using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Tables.TextFormats;

namespace FastTrr.IO.Tables;

/// <summary>Picks a table's rows from its lines, and accounts for every line that it does not pick.</summary>
internal sealed class TextRows(
    PreviewedLines lines, TextFormat format, Layout layout, TableRequest request, Remarks remarks)
{
    private readonly bool isNumeric = request.IsNumeric;
    private readonly char separator = layout.Separator;
    private readonly int width = layout.Width;

    /// <summary>Null before the first row.</summary>
    private bool? startsWithName;
    private bool hasEnded;

    /// <summary>The cells of the current row.</summary>
    public Fields Fields { get; } = new();

    /// <summary>A column from which a number has been read. A footer has none there.</summary>
    public int? NumberColumn { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (!hasEnded && lines.TryRead(out var text))
        {
            if (Comments.IsComment(text.Span, isNumeric))
            {
                PassComment(text.ToString());
                continue;
            }

            bool quotesAreClosed = Fields.Split(text, separator);
            if (!quotesAreClosed)
            {
                throw remarks.Fault(lines.Number, "a quote is never closed");
            }

            if (Fields.Count == 0)
            {
                continue;
            }

            startsWithName ??= !Cells.IsNumber(Fields[0]) && !Fields[0].IsEmpty;
            if (IsPlainlyRow() || !IsText())
            {
                return true;
            }

            PassText(string.Join(separator, Fields.ToArray()));
        }

        return false;
    }

    /// <summary>The quick test, which nearly every row passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainlyRow() =>
        Fields.Count == width && Cells.StartsLikeNumber(Fields[startsWithName == true ? NumberColumn ?? 0 : 0]);

    /// <summary>Whether the line is words. A row with a bad cell is not, and fails when that cell is read.</summary>
    private bool IsText()
    {
        if (NumberColumn is not int column)
        {
            return false;
        }

        if (startsWithName == false)
        {
            return Cells.IsWord(Fields[0]) || IsHeadings();
        }

        bool hasNoRowsShape = Fields.Count == 1 || Fields.Count > width;
        return IsHeadings() || (hasNoRowsShape && Cells.IsWord(Fields[0]) && !Cells.IsNumber(Fields[column]));
    }

    private bool IsHeadings() => layout.IsHeadedBy(Fields.ToArray());

    private void PassComment(string line)
    {
        if (Obeys(line))
        {
            return;
        }

        char mark = line.TrimStart()[0];
        string[] cells = Fields.Of(line.TrimStart()[1..], separator);
        if (cells.Length == width && HoldNumbers(cells))
        {
            remarks.Note(lines.Number, $"this looks like a row, but starts with {mark} and was skipped.");
        }
    }

    /// <summary>Between blanks any sentence has cells, so there nearly all of them must be numbers.</summary>
    private bool HoldNumbers(string[] cells)
    {
        int numbers = cells.Count(cell => Cells.IsNumber(cell));
        int names = isNumeric ? 0 : request.Wanted.Count;
        return numbers > 0 && (separator != Fields.Blanks || numbers + names >= width);
    }

    private void PassText(string line)
    {
        if (IsHeadings())
        {
            remarks.Note(lines.Number, "the headings are repeated here, and were skipped.");
            return;
        }

        if (Obeys(line))
        {
            return;
        }

        long footer = lines.Number;
        EndTable(line);
        remarks.Note(footer, $"the table ends before {Spelling.Quote(line)}. The rest was skipped as a footer.");
    }

    /// <summary>Does what the format says a line means. False if it does not know the line.</summary>
    private bool Obeys(string line)
    {
        switch (format.Judge(line, layout))
        {
            case Aside.Message:
                remarks.Note(lines.Number, "this message stands among the rows, and was skipped.");
                return true;
            case Aside.OtherHeadings:
                throw remarks.Fault(lines.Number, $"the columns change here; split the file{request.HowToPlace}");
            case Aside.End:
                EndTable(line);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Rows that follow must not be lost, nor joined to these unasked.</summary>
    private void EndTable(string line)
    {
        long end = lines.Number;
        hasEnded = true;
        bool rowsFollow = startsWithName == true
            ? lines.ReadOn().Any(HasNumberInPlace)
            : format.HasAnotherTable(lines.ReadOn(), request);
        if (rowsFollow)
        {
            throw remarks.Fault(
                end,
                $"the table ends here, at {Spelling.Quote(line)}, but another set of rows begins in line {lines.Number}"
                + request.HowToPlace);
        }
    }

    private bool HasNumberInPlace(string line) =>
        Cells.IsNumber(Fields.Of(line, separator).ElementAtOrDefault(NumberColumn ?? 0));
}
