using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Edge.Core.Files;

namespace Edge.Core.Languages;

/// <summary>Reads and writes a language's file. en.jsonc is the original of every other.</summary>
internal static class LanguageFile
{
    public const int MaxBytes = 256 << 10;
    public const string EnglishTag = "en";

    private const string ResourcePrefix = "languages/";
    private const int MaxTagLength = 35;

    public static IEnumerable<string> BuiltInTags => typeof(LanguageFile).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .Select(name => name[ResourcePrefix.Length..]);

    public static Language? BuiltIn(string tag)
    {
        using Stream? resource = typeof(LanguageFile).Assembly.GetManifestResourceStream(ResourcePrefix + tag);
        if (resource is null)
        {
            return null;
        }

        using var reader = new StreamReader(resource);
        return Read(reader.ReadToEnd(), tag);
    }

    /// <summary>A built-in language by its tag, or else a file.</summary>
    public static Language Load(string tagOrPath) => BuiltIn(tagOrPath) ?? Parse(TextFile.ReadAll(tagOrPath, MaxBytes), tagOrPath);

    /// <summary>Phrases that are empty, or whose keys this version does not know, are passed over.</summary>
    public static Language Parse(string text, string name)
    {
        Language language = Read(text, name);
        var known = language.Phrases.Where(phrase => Language.English.Phrases.ContainsKey(phrase.Key)).ToDictionary();
        foreach (var (key, phrase) in known)
        {
            string original = Language.English.Phrases[key];
            bool isPaired = phrase.Count('{') == phrase.Count('}');
            if (!isPaired || !Language.NamesIn(phrase).ToHashSet().SetEquals(Language.NamesIn(original)))
            {
                throw new InputException(name, $"'{key}' has other names in braces than its original", $"Keep those of \"{original}\".");
            }
        }

        return language with { Phrases = known };
    }

    /// <summary>The file for a translator: every phrase below its English, and these texts besides those that it has.</summary>
    public static string Write(Language language, IEnumerable<string> texts)
    {
        var file = new StringBuilder()
            .Append("// Translate what stands after each colon, and keep the names in braces. What is left empty stays as it is.\n")
            .Append("// \"tag\" is the language's code, such as es or fa-IR. \"direction\" is ltr, or rtl for right to left.\n{\n");
        (string Key, string Value)[] heading =
            [("name", language.Name), ("tag", language.Tag), ("direction", language.Direction), ("credit", language.Credit)];
        file.AppendJoin("", heading.Select(field => $"  {Pair(field.Key, field.Value)},\n"));

        var phrases = Language.English.Phrases.Select(phrase =>
            $"    // {phrase.Value}\n    {Pair(phrase.Key, language.Phrases.GetValueOrDefault(phrase.Key))}");
        var own = language.Texts.Keys.Union(texts).Select(text => $"    {Pair(text, language.Texts.GetValueOrDefault(text))}");
        file.Append("  \"phrases\": {\n").AppendJoin(",\n", phrases).Append("\n  },\n");
        return file.Append("  \"texts\": {\n").AppendJoin(",\n", own).Append("\n  }\n}\n").ToString();

        static string Pair(string key, string? value) => $"{Quoted(key)}: {Quoted(value ?? "")}";

        static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
    }

    private static Language Read(string text, string name)
    {
        const string Fix = "Start from the file that the console gives to translate, and keep its quotes and commas.";
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        try
        {
            using JsonDocument document = JsonDocument.Parse(text.TrimStart('\uFEFF'), options);
            JsonElement root = document.RootElement;
            (string tag, string direction) = (Text(root, "tag"), Text(root, "direction"));
            var language = new Language(Text(root, "name"), tag, direction, Text(root, "credit"), Map(root, "phrases"), Map(root, "texts"));
            return Checked(language, name);
        }
        catch (JsonException failure)
        {
            throw new InputException($"{name}, line {failure.LineNumber + 1}", "is not JSON", Fix, failure);
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException(name, "holds something other than text in quotes", Fix, failure);
        }
    }

    private static Language Checked(Language language, string name) => language switch
    {
        { Name: "" } => throw new InputException(name, "has no \"name\"", "Give the language's name, in its own script."),
        _ when !IsTag(language.Tag) =>
            throw new InputException(name, "has no usable \"tag\"", "Give the language's code, such as es or fa-IR."),
        { Direction: Language.LeftToRight or Language.RightToLeft } => language,
        { Direction: "" } => language with { Direction = Language.LeftToRight },
        _ => throw new InputException(name, "has an unknown \"direction\"", "Use ltr, or rtl for right to left."),
    };

    private static bool IsTag(string tag) =>
        tag.Length <= MaxTagLength
        && tag.Split('-') is [{ Length: 2 or 3 } first, .. var rest]
        && first.All(char.IsAsciiLetter)
        && rest.All(part => part.Length is >= 2 and <= 8 && part.All(char.IsAsciiLetterOrDigit));

    private static string Text(JsonElement root, string field) =>
        root.TryGetProperty(field, out JsonElement value) ? value.GetString()?.Trim() ?? "" : "";

    private static OrderedDictionary<string, string> Map(JsonElement root, string field)
    {
        OrderedDictionary<string, string> map = [];
        if (root.TryGetProperty(field, out JsonElement pairs))
        {
            foreach (JsonProperty pair in pairs.EnumerateObject().Where(pair => !string.IsNullOrWhiteSpace(pair.Value.GetString())))
            {
                map[pair.Name] = pair.Value.GetString()!;
            }
        }

        return map;
    }
}
