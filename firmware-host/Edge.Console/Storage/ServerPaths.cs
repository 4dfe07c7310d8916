using System.Text.Json;
using System.Text.RegularExpressions;

namespace Edge.Console.Storage;

/// <summary>Takes this machine's folders out of text that leaves it. They can name the user, and mean nothing elsewhere.</summary>
internal static partial class ServerPaths
{
    /// <summary>Leaves only the names of the library's files, wherever the library lay when the text was written.</summary>
    public static string Remove(string text) => LibraryFolder().Replace(text, "");

    public static JsonElement Remove(JsonElement json) => JsonElement.Parse(Remove(json.GetRawText()));

    [GeneratedRegex(
        """
        (?<![^\s"'(>])                  # at the start of a word,
        (?:\.\.?)?/(?:[^/<>"\n]+/)*?    # any folders,
        (?:datasets/\.\./)?(?:datasets|recordings|models)/
        (?=[a-z0-9-]+\.[a-z]+\b)        # and then a file's name
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LibraryFolder();
}
