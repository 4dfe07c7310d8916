using System.Globalization;
using System.Text.Unicode;

namespace Edge.Host.Reporting;

/// <summary>A line of text built in a fixed buffer. What does not fit is cut off.</summary>
internal sealed class TextLine
{
    private readonly char[] _text = new char[1024];
    private readonly byte[] _bytes = new byte[4096];
    private int _length;

    public TextLine Clear()
    {
        _length = 0;
        return this;
    }

    /// <summary>Adds text, padded on the right to a width.</summary>
    public TextLine Add(ReadOnlySpan<char> text, int width = 0)
    {
        for (int i = 0; i < Math.Max(text.Length, width) && _length < _text.Length; i++)
        {
            _text[_length++] = i < text.Length ? Terminal.Printable(text[i]) : ' ';
        }

        return this;
    }

    /// <summary>Adds a number, padded on the left to a width.</summary>
    public TextLine Add(double value, string format, int width = 0)
    {
        Span<char> digits = stackalloc char[40];
        value.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        return Add("", width - length).Add(digits[..length]);
    }

    /// <summary>The line in UTF-8, between two terminal codes.</summary>
    public ReadOnlySpan<byte> Between(ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
    {
        before.CopyTo(_bytes);
        Utf8.FromUtf16(_text.AsSpan(0, _length).TrimEnd(), _bytes.AsSpan(before.Length), out _, out int length);
        after.CopyTo(_bytes.AsSpan(before.Length + length));
        return _bytes.AsSpan(0, before.Length + length + after.Length);
    }
}
