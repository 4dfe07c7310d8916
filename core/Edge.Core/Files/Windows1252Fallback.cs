using System.Text;

namespace Edge.Core.Files;

/// <summary>Reads bytes that are not UTF-8 as Windows-1252, without the framework's code-page tables, which outweigh a model.</summary>
internal sealed class Windows1252Fallback : DecoderFallback
{
    // 0x80 to 0x9F. Every other byte is its own code point.
    private const string Differences = "€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

    public bool WasUsed { get; private set; }

    public override int MaxCharCount => 1;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement(this);

    private sealed class Replacement(Windows1252Fallback owner) : DecoderFallbackBuffer
    {
        private byte[] _bytes = [];
        private int _next;

        public override int Remaining => _bytes.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _bytes = bytesUnknown;
            _next = 0;
            owner.WasUsed = true;
            return true;
        }

        public override char GetNextChar()
        {
            int code = Remaining > 0 ? _bytes[_next++] : 0;
            return code is >= 0x80 and < 0xA0 ? Differences[code - 0x80] : (char)code;
        }

        public override bool MovePrevious()
        {
            bool moves = _next > 0;
            _next -= moves ? 1 : 0;
            return moves;
        }
    }
}
