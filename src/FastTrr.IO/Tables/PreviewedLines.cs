using System.Runtime.CompilerServices;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>A table's lines. Those that come next, but for empty ones, can be looked at before they are read.</summary>
internal sealed class PreviewedLines(LineReader lines, TableRequest request) : IDisposable
{
    /// <summary>The headings must come within this many lines, not counting empty ones and comments.</summary>
    private const int MostLines = 1000;

    /// <summary>Very long lines end the preview sooner, since each is tried with every separator.</summary>
    private const int MostCharacters = 1 << 18;

    /// <summary>However long they are, this many lines leave room for a title, headings, units and a row.</summary>
    private const int FewestLines = 6;

    /// <summary>Comments beyond these are dropped, so that they cannot fill the memory.</summary>
    private const int MostComments = 2000;

    private readonly long lastLine = request.LastLine;
    private readonly List<HeldLine> held = [];

    /// <summary>How many of the held lines have been read.</summary>
    private int taken;

    // What the preview has held so far.
    private int previewedLines;
    private long previewedCharacters;
    private int previewedComments;

    /// <inheritdoc cref="LineReader.Number"/>
    public long Number { get; private set; }

    /// <inheritdoc cref="LineReader.IsUnterminated"/>
    public bool IsUnterminated { get; private set; }

    /// <summary>The lines to come. No more of the file is read than is asked for.</summary>
    public IEnumerable<string> Preview
    {
        get
        {
            for (int index = 0; this[index] is string line; index++)
            {
                yield return line;
            }
        }
    }

    private bool PreviewIsFull =>
        previewedLines >= MostLines || (previewedLines >= FewestLines && previewedCharacters >= MostCharacters);

    /// <summary>A line of the preview, or null beyond its end.</summary>
    public string? this[int index]
    {
        get
        {
            while (taken + index >= held.Count)
            {
                if (PreviewIsFull || !TryHoldAnother())
                {
                    return null;
                }
            }

            return held[taken + index].Text;
        }
    }

    /// <summary>The number in the file of a line that has been previewed.</summary>
    public long NumberOf(int index) => held[taken + index].Number;

    /// <summary>Passes over the first lines of the preview.</summary>
    public void Skip(int count) => taken += count;

    /// <summary>Passes over the lines before this one, and makes room to preview those from there on.</summary>
    public void SkipTo(long number)
    {
        held.RemoveAll(line => line.Number < number);
        previewedLines = 0;
        previewedCharacters = 0;
        previewedComments = 0;
        while (lines.Number + 1 < number)
        {
            if (!lines.TryRead(out _))
            {
                return;
            }
        }
    }

    /// <summary>Reads on, for as long as lines are asked for.</summary>
    public IEnumerable<string> ReadOn()
    {
        while (TryRead(out var line))
        {
            yield return line.ToString();
        }
    }

    /// <inheritdoc cref="LineReader.TryRead"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out Memory<char> line)
    {
        if (taken < held.Count)
        {
            line = TakeHeld();
            return true;
        }

        bool found = TryReadFile(out line);
        Number = lines.Number;
        IsUnterminated = lines.IsUnterminated;
        return found;
    }

    public void Dispose() => lines.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadFile(out Memory<char> line)
    {
        line = default;
        return lines.Number < lastLine && lines.TryRead(out line);
    }

    private bool TryHoldAnother()
    {
        while (TryReadFile(out var line))
        {
            bool isComment = Comments.IsComment(line.Span, request.IsNumeric);
            if (line.Span.IsWhiteSpace() || (isComment && previewedComments > MostComments))
            {
                continue;
            }

            held.Add(new HeldLine(line.ToString(), lines.Number, lines.IsUnterminated));
            if (isComment)
            {
                previewedComments++;
                return true;
            }

            previewedLines++;
            previewedCharacters += line.Length;
            return true;
        }

        return false;
    }

    private char[] TakeHeld()
    {
        var line = held[taken];
        taken++;
        Number = line.Number;
        IsUnterminated = line.IsUnterminated;
        return line.Text.ToCharArray();
    }

    /// <summary>A line of the preview.</summary>
    private readonly record struct HeldLine(string Text, long Number, bool IsUnterminated);
}
