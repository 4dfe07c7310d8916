namespace Edge.Core.Signal;

/// <summary>
/// Names a family of markers: "face_*" with wildcards, or "label:left" for the JSON markers whose field has that value. Allocates nothing.
/// </summary>
internal static class MarkerPattern
{
    /// <summary>Whether a marker is one of the family. A plain name has no family.</summary>
    public static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> marker)
    {
        marker = marker.Trim();
        if (pattern.Length > 1 && HasWildcards(pattern) && Fits(pattern, marker))
        {
            return true;
        }

        int colon = IsRecord(marker) ? pattern.IndexOf(':') : -1;
        while (colon > 0 && NextField(ref marker, out ReadOnlySpan<char> name, out ReadOnlySpan<char> value))
        {
            if (NameComparer.Same(name, pattern[..colon]) && Fits(pattern[(colon + 1)..].Trim(), value))
            {
                return true;
            }
        }

        return false;
    }

    public static bool HasWildcards(ReadOnlySpan<char> pattern) => pattern.ContainsAny('*', '?');

    /// <summary>Whether a marker is a JSON object, or a dictionary as Python prints it.</summary>
    public static bool IsRecord(ReadOnlySpan<char> marker) => marker.TrimStart() is ['{', ..];

    /// <summary>Takes the next field that has a plain value, at any depth, from the start of a record's text.</summary>
    public static bool NextField(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> name, out ReadOnlySpan<char> value)
    {
        while (rest.IndexOfAny('"', '\'') is >= 0 and int quote)
        {
            rest = rest[quote..];
            name = TakeQuoted(ref rest);
            if (rest.TrimStart() is not [':', .. var after])
            {
                continue;
            }

            rest = after.TrimStart();
            if (rest is [not ('{' or '['), ..])
            {
                value = rest[0] is '"' or '\''
                    ? TakeQuoted(ref rest)
                    : rest[..(rest.IndexOfAny(',', '}') is >= 0 and int end ? end : ^0)].Trim();
                return true;
            }
        }

        name = value = default;
        return false;
    }

    private static ReadOnlySpan<char> TakeQuoted(scoped ref ReadOnlySpan<char> rest)
    {
        int end = 1;
        while (end < rest.Length && rest[end] != rest[0])
        {
            end += rest[end] == '\\' ? 2 : 1;
        }

        ReadOnlySpan<char> text = rest[1..Math.Min(end, rest.Length)];
        rest = rest[Math.Min(end + 1, rest.Length)..];
        return text;
    }

    private static bool Fits(char wanted, char letter) => wanted == '?' || char.ToUpperInvariant(wanted) == char.ToUpperInvariant(letter);

    // On a mismatch, the last star takes one more letter.
    private static bool Fits(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        int next = 0, star = -1, starEnd = 0;
        for (int at = 0; at < text.Length;)
        {
            if (next < pattern.Length && pattern[next] == '*')
            {
                star = next++;
                starEnd = at;
            }
            else if (next < pattern.Length && Fits(pattern[next], text[at]))
            {
                next++;
                at++;
            }
            else if (star >= 0)
            {
                next = star + 1;
                at = ++starEnd;
            }
            else
            {
                return false;
            }
        }

        return !pattern[next..].ContainsAnyExcept('*');
    }
}
