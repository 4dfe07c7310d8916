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
    public const int DigestLength = 12;

    private const int MaxIdentifierLength = 40, MaxCodeLength = 32, MaxListItemLength = 64, MaxTitleLength = 80, MaxNoteLength = 500;
    private const int ZeroWidthNonJoiner = 0x200C, ZeroWidthJoiner = 0x200D;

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
        if (!IsWord(code, MaxCodeLength))
        {
            throw new InputException(
                "Participant code", "is not a code", $"Use up to {MaxCodeLength} letters, digits and dashes, as in P01.");
        }

        return code;
    }

    /// <summary>A cohort's group, in lower case; null for none.</summary>
    public static string? Group(string? text)
    {
        string group = text?.Trim().ToLowerInvariant() ?? "";
        if (group.Length > 0 && !IsWord(group, MaxIdentifierLength))
        {
            throw new InputException(
                "Group", "is not one word", $"Use up to {MaxIdentifierLength} letters, digits and dashes, as in control.");
        }

        return group.Length > 0 ? group : null;
    }

    /// <summary>Whether a name can be an item of a list in an argument, as classes are in <c>--events=a,b</c>.</summary>
    public static bool IsListItem(string? text) =>
        text is { Length: > 0 and <= MaxListItemLength } && text == text.Trim() && !text.Any(c => char.IsControl(c) || c is ',' or '=');

    /// <summary>Electrodes as a list for an argument. With a slash it could be taken for the path of a file of names.</summary>
    public static string Electrodes(IReadOnlyList<string>? names)
    {
        if (names is not [_, ..] || !names.All(name => IsListItem(name) && !name.AsSpan().ContainsAny('/', '\\')))
        {
            throw new InputException("Electrodes", "has an empty or unusable name", "Write them like C3, C4, O1, O2.");
        }

        return string.Join(',', names);
    }

    /// <summary>Free text, cut to one short line.</summary>
    public static string Title(string? text, string fallback) => OneLine(text, MaxTitleLength) ?? fallback;

    /// <summary>A note, cut to one line; null if it is empty.</summary>
    public static string? Note(string? text) => OneLine(text, MaxNoteLength);

    /// <summary>The nearest identifier: "My Cats" gives my-cats. Text with no Latin letter or digit gives its digest.</summary>
    public static string Slug(string text)
    {
        string spaced = string.Concat(text.ToLowerInvariant().Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        string slug = string.Join('-', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return slug.Length == 0 ? Digest(text) : slug[..Math.Min(slug.Length, MaxIdentifierLength)];
    }

    /// <summary>An identifier that stands for the text, always the same.</summary>
    public static string Digest(string text) => Digest(Encoding.UTF8.GetBytes(text));

    public static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, DigestLength / 2);

    /// <summary>A new identifier that sorts by time.</summary>
    public static string Fresh(DateTimeOffset now)
    {
        string random = RandomNumberGenerator.GetHexString(6, lowercase: true);
        return string.Create(CultureInfo.InvariantCulture, $"{now.UtcDateTime:yyyyMMdd-HHmmss}-{random}");
    }

    private static bool IsIdentifierCharacter(char c) => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-';

    private static bool IsWord(string text, int maxLength)
    {
        Rune[] runes = [.. text.EnumerateRunes()];
        return runes.Length > 0 && runes.Length <= maxLength && Rune.IsLetterOrDigit(runes[0]) && runes.All(IsWordCharacter);
    }

    /// <summary>Many scripts write vowels as marks, and Persian and Sinhala need the joiners.</summary>
    private static bool IsWordCharacter(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || rune.Value is '-' or '_' or ZeroWidthNonJoiner or ZeroWidthJoiner
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string? OneLine(string? text, int maxLength)
    {
        string line = string.Concat((text ?? "").EnumerateRunes().Where(rune => !Rune.IsControl(rune)).Take(maxLength)).Trim();
        return line.Length > 0 ? line : null;
    }
}
