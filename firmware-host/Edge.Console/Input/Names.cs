using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Edge.Core;

namespace Edge.Console.Input;

/// <summary>
/// What people type is only ever stored and shown. Paths and arguments are built from identifiers, which cannot hold a
/// separator, a dot or a leading dash.
/// </summary>
internal static class Names
{
    private const int MaxIdentifierLength = 40, MaxCodeLength = 32, MaxTitleLength = 80;

    public static bool IsIdentifier(string? text) =>
        text is { Length: > 0 and <= MaxIdentifierLength } && text[0] != '-' && text.All(IsIdentifierCharacter);

    public static string Identifier(string? text, string subject) => IsIdentifier(text)
        ? text!
        : throw new InputException(
            subject, "is not a plain name", $"Use up to {MaxIdentifierLength} of a-z, 0-9 and dashes, as in eyes-open.");

    /// <summary>A participant's code, in upper case so that p01 and P01 are one person. No spreadsheet takes it for a formula.</summary>
    public static string Participant(string? text)
    {
        string code = text?.Trim().ToUpperInvariant() ?? "";
        return code.Length is > 0 and <= MaxCodeLength && char.IsLetterOrDigit(code[0])
            && code.All(c => char.IsLetterOrDigit(c) || c is '-' or '_')
            ? code
            : throw new InputException(
                "Participant code", "is not a code", $"Use up to {MaxCodeLength} letters, digits and dashes, as in P01.");
    }

    /// <summary>Free text, cut to one short line.</summary>
    public static string Title(string? text, string fallback)
    {
        string line = string.Concat((text ?? "").EnumerateRunes().Where(rune => !Rune.IsControl(rune)).Take(MaxTitleLength)).Trim();
        return line.Length > 0 ? line : fallback;
    }

    /// <summary>The nearest identifier: "My Cats" gives my-cats. Text with no Latin letter or digit gives its digest.</summary>
    public static string Slug(string text)
    {
        string spaced = string.Concat(text.ToLowerInvariant().Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        string slug = string.Join('-', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return slug.Length == 0 ? Digest(text) : slug[..Math.Min(slug.Length, MaxIdentifierLength)];
    }

    /// <summary>An identifier that stands for the text, always the same.</summary>
    public static string Digest(string text) => Digest(Encoding.UTF8.GetBytes(text));

    public static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 6);

    /// <summary>A new identifier that sorts by time.</summary>
    public static string Fresh() =>
        string.Create(
            CultureInfo.InvariantCulture, $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}");

    private static bool IsIdentifierCharacter(char c) => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-';
}
