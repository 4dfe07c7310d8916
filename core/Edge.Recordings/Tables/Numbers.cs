using System.Globalization;

namespace Edge.Recordings.Tables;

/// <summary>Reads numbers and times as programs and spreadsheets of any country write them.</summary>
internal static class Numbers
{
    private static readonly string[] MissingWords =
        "NAN -NAN NA N/A NULL NONE INF -INF +INF INFINITY -INFINITY - -- #N/A #NV #NUM! #VALUE! #WERT! #REF! #DIV/0! #NAME?".Split(' ');

    private static ReadOnlySpan<double> Powers => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool TryParse(ReadOnlySpan<char> text, out double value) => TryParse(text, out value, out _);

    /// <summary>Reads a finite number, and tells which decimal mark it had: a point, a comma, or '\0' for none.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, out char mark)
    {
        // Up to 15 digits and a power of ten are exact as doubles, so their quotient is correctly rounded.
        long digits = 0;
        int count = 0, point = -1;
        mark = '\0';
        foreach (char letter in text is ['-', ..] ? text[1..] : text)
        {
            if (char.IsAsciiDigit(letter) && count < 15)
            {
                digits = (digits * 10) + (letter - '0');
                count++;
            }
            else if (letter is '.' or ',' && point < 0 && count > 0)
            {
                point = count;
                mark = letter;
            }
            else
            {
                return TryParseUnusual(text, out value, out mark);
            }
        }

        value = (text is ['-', ..] ? -digits : digits) / Powers[point < 0 ? 0 : count - point];
        return count > 0 && point != count;
    }

    /// <summary>Reads a sample, which is NaN if it is missing.</summary>
    public static bool TryParseSample(ReadOnlySpan<char> text, out float sample)
    {
        bool isNumber = TryParse(text, out double value);
        sample = isNumber ? (float)value : float.NaN;
        return isNumber || IsMissing(text);
    }

    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        if (text is [] or [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..])
        {
            return text.IsEmpty;
        }

        foreach (string word in MissingWords)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Seconds from "12:00:53.329", "00:53.3" or "2024-03-01T12:00:53.329Z". Only an ISO date counts; a zone never does.</summary>
    public static bool TryParseClock(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        int colon = text.IndexOf(':');
        if (colon < 1)
        {
            return false;
        }

        int start = text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        ReadOnlySpan<char> time = text[start..^text[start..].TrimStart("0123456789:.,").Length];
        foreach (Range part in time.Split(':'))
        {
            if (!TryParse(time[part], out double value))
            {
                return false;
            }

            seconds = (seconds * 60) + value;
        }

        bool afternoon = text.EndsWith("PM", StringComparison.OrdinalIgnoreCase);
        seconds = afternoon || text.EndsWith("AM", StringComparison.OrdinalIgnoreCase)
            ? (seconds % 43_200) + (afternoon ? 43_200 : 0)
            : seconds;
        if (text is [_, _, _, _, '-', _, _, '-', _, _, ..] && int.TryParse(text[..4], out int year) && year > 0
            && int.TryParse(text[5..7], out int month) && month is >= 1 and <= 12 && int.TryParse(text[8..10], out int day))
        {
            seconds += ((new DateTime(year, month, 1) - DateTime.UnixEpoch).TotalDays + day - 1) * 86_400;
        }

        return true;
    }

    // Exponents, long fractions, a typographic minus, full-width digits, and separators of thousands.
    private static bool TryParseUnusual(ReadOnlySpan<char> text, out double value, out char mark)
    {
        int last = text.LastIndexOfAny('.', ',');
        mark = last < 0 || text.Count(text[last]) > 1 ? '\0' : text[last];
        value = 0;
        if (text.Length > 64)
        {
            return false;
        }

        Span<char> plain = stackalloc char[64];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            bool isMark = i == last && mark != '\0';
            if (isMark || text[i] is not ('.' or ',' or '\'' or '’' or ' ' or '\u00A0' or '\u202F'))
            {
                plain[length++] = text[i] switch
                {
                    ',' => '.',
                    '−' => '-',
                    >= '－' and <= '９' and char wide => (char)(wide - '０' + '0'),
                    char other => other,
                };
            }
            else if (i == 0 || (i < last && mark == '\0' && text[i] != text[last]) || !StartsWithGroup(text[(i + 1)..]))
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    private static bool StartsWithGroup(ReadOnlySpan<char> text) => text.Length - text.TrimStart("0123456789").Length == 3;
}
