using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Edge.Trainer.Pages;

/// <summary>HTML or SVG, written as an interpolated string. Whatever fills a hole is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (16 * formattedCount));

    public static Markup None => new(0, 0);

    public bool IsEmpty => _text.Length == 0;

    /// <summary>Makes an interpolated string markup where its place would make it a string.</summary>
    public static Markup Of(Markup markup) => markup;

    /// <summary>For markup that a library wrote and escaped.</summary>
    public static Markup Trusted(string text)
    {
        Markup markup = None;
        markup.AppendLiteral(text);
        return markup;
    }

    public void AppendLiteral(string text) => _text.Append(text);

    public void AppendFormatted(object? value, string? format = null)
    {
        switch (value)
        {
            case Markup markup:
                _text.Append(markup._text);
                break;
            case IEnumerable<Markup> parts:
                _text.AppendJoin("", parts);
                break;
            default:
                Escape(value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value?.ToString() ?? "");
                break;
        }
    }

    public override string ToString() => _text.ToString();

    private void Escape(string text)
    {
        foreach (Rune letter in text.EnumerateRunes())
        {
            _text.Append(letter.Value switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\'' => "&#39;",

                // Overrides of the writing direction would reverse the figures that follow a name.
                (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF => "",
                _ => Rune.IsControl(letter) ? " " : letter.ToString(),
            });
        }
    }
}
