using System.Runtime.CompilerServices;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>A table's lines, of which the first can be looked at before they are read.</summary>
internal sealed class PreviewedLines(LineReader lines) : IDisposable
{
    /// <summary>The headings must come within this many lines, not counting empty ones and comments.</summary>
    private const int MostLines = 50;

    /// <summary>Very long lines end the preview sooner, since each is tried with every separator.</summary>
    private const int MostCharacters = 1 << 16;

    /// <summary>However long they are, this many lines leave room for a title, the headings and a row.</summary>
    private const int FewestLines = 4;

    /// <summary>Comments beyond these are dropped, so that they cannot fill the memory.</summary>
    private const int MostComments = 2000;

    private readonly Queue<HeldLine> held = new();

    /// <inheritdoc cref="LineReader.Number"/>
    public long Number { get; private set; }

    /// <inheritdoc cref="LineReader.IsUnterminated"/>
    public bool IsUnterminated { get; private set; }

    /// <summary>The first lines that are not empty. <see cref="TryRead"/> will give them again.</summary>
    public string[] Preview(bool numeric)
    {
        int count = 0;
        int characters = 0;
        while (!IsEnough(count, characters) && lines.TryRead(out var line))
        {
            bool isComment = Comments.IsComment(line.Span, numeric);
            if (line.Span.IsWhiteSpace() || (isComment && held.Count > MostComments))
            {
                continue;
            }

            held.Enqueue(new HeldLine(line.ToString(), lines.Number, lines.IsUnterminated));
            if (!isComment)
            {
                count++;
                characters += line.Length;
            }
        }

        return [.. held.Select(line => line.Text)];
    }

    /// <summary>Passes over the first lines of the preview.</summary>
    public void Skip(int count)
    {
        for (int i = 0; i < count; i++)
        {
            held.Dequeue();
        }
    }

    /// <inheritdoc cref="LineReader.TryRead"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out Memory<char> line)
    {
        if (held.Count > 0)
        {
            line = TakeHeld();
            return true;
        }

        bool found = lines.TryRead(out line);
        Number = lines.Number;
        IsUnterminated = lines.IsUnterminated;
        return found;
    }

    public void Dispose() => lines.Dispose();

    private static bool IsEnough(int count, int characters) =>
        count >= MostLines || (count >= FewestLines && characters >= MostCharacters);

    private char[] TakeHeld()
    {
        var line = held.Dequeue();
        Number = line.Number;
        IsUnterminated = line.IsUnterminated;
        return line.Text.ToCharArray();
    }

    /// <summary>A line of the preview that is still to be read.</summary>
    private readonly record struct HeldLine(string Text, long Number, bool IsUnterminated);
}
