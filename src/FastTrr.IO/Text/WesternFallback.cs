using System.Text;

namespace FastTrr.IO.Text;

/// <summary>Reads the bytes that are not valid UTF-8 as Windows-1252, in which Excel often saves.</summary>
internal sealed class WesternFallback(Action onFirstUse) : DecoderFallback
{
    private const int CodePage = 1252;

    private bool wasUsed;

    public override int MaxCharCount => 1;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private string Decode(byte[] bytes)
    {
        if (!wasUsed)
        {
            wasUsed = true;
            onFirstUse();
        }

        return CodePagesEncodingProvider.Instance.GetEncoding(CodePage)!.GetString(bytes);
    }

    /// <summary>Hands the decoded characters to the runtime one by one.</summary>
    private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int position;

        public override int Remaining => text.Length - position;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            text = owner.Decode(bytesUnknown);
            position = 0;
            return true;
        }

        public override char GetNextChar()
        {
            if (Remaining == 0)
            {
                return '\0';
            }

            position++;
            return text[position - 1];
        }

        public override bool MovePrevious()
        {
            if (position == 0)
            {
                return false;
            }

            position--;
            return true;
        }
    }
}
