using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Edge.Hardware.Acquisition;

/// <summary>An event on the sample clock that can cross threads in a ring.</summary>
internal struct LiveMarker(ReadOnlySpan<char> label, long sample, long length)
{
    public ShortText Label = new(label);
    public long Sample = sample, Length = length;
}

/// <summary>Text that is held in place, so that it needs no string. What does not fit is cut off.</summary>
internal struct ShortText
{
    public const int Capacity = 120;
    private readonly int _length;
    private Letters _letters;

    public ShortText(ReadOnlySpan<char> text)
    {
        _length = Math.Min(text.Length, Capacity);
        text[.._length].CopyTo(_letters);
    }

    [UnscopedRef]
    public readonly ReadOnlySpan<char> Text => _letters[.._length];

    [InlineArray(Capacity)]
    private struct Letters
    {
        private char _first;
    }
}
