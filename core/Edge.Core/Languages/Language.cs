using System.Globalization;
using System.Text;

namespace Edge.Core.Languages;

/// <summary>What a participant reads or hears, in one language. Whatever a translation lacks is said in English.</summary>
/// <param name="Name">In its own script.</param>
/// <param name="Tag">As in BCP 47, for the browser's fonts, dates and voice.</param>
/// <param name="Direction">"ltr" or "rtl", as HTML's dir attribute takes it.</param>
/// <param name="Credit">Who or what translated it.</param>
/// <param name="Phrases">Edge's own words, by key.</param>
/// <param name="Texts">The researcher's words, by their original.</param>
internal sealed record Language(
    string Name,
    string Tag,
    string Direction,
    string Credit,
    IReadOnlyDictionary<string, string> Phrases,
    IReadOnlyDictionary<string, string> Texts)
{
    public const string LeftToRight = "ltr", RightToLeft = "rtl";

    /// <summary>Begins the keys of sentences that are stored in English, and that <see cref="Translate"/> knows again.</summary>
    private const string StoredPrefix = "record.";

    /// <summary>Unicode's first-strong isolate and its end, which keep "C3" or "0.25" in one piece in right-to-left text.</summary>
    private const char Isolate = '\u2068', EndIsolate = '\u2069';

    public static Language English => field ??= LanguageFile.BuiltIn(LanguageFile.EnglishTag)!;

    /// <summary>A phrase, with these values in place of the names in its braces.</summary>
    public string Say(string key, params ReadOnlySpan<(string Name, object Value)> values)
    {
        string[] parts = Split(Phrases.GetValueOrDefault(key) ?? English.Phrases[key]);
        var text = new StringBuilder(parts[0]);
        for (int name = 1; name < parts.Length; name += 2)
        {
            string value = ValueOf(parts[name], values) ?? throw new ArgumentException($"'{key}' needs {{{parts[name]}}}.", nameof(values));
            text.Append(Direction == RightToLeft ? $"{Isolate}{value}{EndIsolate}" : value).Append(parts[name + 1]);
        }

        return text.ToString();
    }

    /// <summary>One of the researcher's texts, or a sentence that was stored in English. Anything else is left as it is.</summary>
    public string Translate(string text)
    {
        if (Texts.TryGetValue(text, out string? translation))
        {
            return translation;
        }

        foreach (var (key, phrase) in English.Phrases)
        {
            if (key.StartsWith(StoredPrefix, StringComparison.Ordinal) && Match(Split(phrase), text) is { } values)
            {
                return Say(key, [.. values.Select(value => (value.Name, (object)(Texts.GetValueOrDefault(value.Text) ?? value.Text)))]);
            }
        }

        return text;
    }

    /// <summary>The names that a phrase has in braces.</summary>
    public static IEnumerable<string> NamesIn(string phrase) => Split(phrase).Where((_, index) => index % 2 == 1);

    /// <summary>Words and names in turn, beginning and ending with words.</summary>
    private static string[] Split(string phrase) => phrase.Split('{', '}');

    private static string? ValueOf(string name, ReadOnlySpan<(string Name, object Value)> values)
    {
        foreach (var value in values)
        {
            if (value.Name == name)
            {
                return Convert.ToString(value.Value, CultureInfo.InvariantCulture);
            }
        }

        return null;
    }

    /// <summary>The values with which a phrase gives this text; null if none do.</summary>
    private static List<(string Name, string Text)>? Match(string[] parts, string text)
    {
        if (!text.StartsWith(parts[0], StringComparison.Ordinal))
        {
            return null;
        }

        List<(string, string)> values = [];
        int start = parts[0].Length;
        for (int name = 1; name < parts.Length; name += 2)
        {
            string words = parts[name + 1];
            bool isLast = name + 2 == parts.Length;
            int end = isLast ? text.LastIndexOf(words, StringComparison.Ordinal) : text.IndexOf(words, start, StringComparison.Ordinal);
            if (end < start)
            {
                return null;
            }

            values.Add((parts[name], text[start..end]));
            start = end + words.Length;
        }

        return start == text.Length ? values : null;
    }
}
