using System.Text.Json;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Training.Recipes;

/// <summary>The built-in recipes, which are ordinary recipe files, and the user's own.</summary>
internal static class RecipeBook
{
    public const string Default = "auto";
    private const int MaxBytes = 1 << 20, MaxNameLength = 100;
    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = 24,
    };

    public static string[] Names { get; } = [.. typeof(RecipeBook).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    public static string Text(string nameOrFile)
    {
        if (BuiltIn(nameOrFile) is not { } name)
        {
            return File.Exists(nameOrFile)
                ? TextFile.ReadAll(nameOrFile, MaxBytes)
                : throw new InputException(
                    nameOrFile, "is neither a built-in recipe nor a file", $"Choose one of {string.Join(", ", Names)}.");
        }

        using var reader = new StreamReader(typeof(RecipeBook).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public static Recipe Load(string nameOrFile, bool fullSearch = false) =>
        Parse(Text(nameOrFile), BuiltIn(nameOrFile) ?? nameOrFile, fullSearch);

    public static Recipe Parse(string text, string source, bool fullSearch = false)
    {
        var binder = new RecipeBinder(source, fullSearch);
        Recipe recipe;
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            recipe = (Recipe)binder.Read(document.RootElement, typeof(Recipe), "recipe")!;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            string place = failure is JsonException json ? $" at line {json.LineNumber + 1}, column {json.BytePositionInLine + 1}" : "";
            throw new InputException(
                source,
                $"is not valid JSON{place}",
                "Check its quotes, commas and brackets; `edge-trainer recipes tangent` prints an example.",
                failure);
        }

        Recipe Used(Recipe part) =>
            part.Use is null ? part : LoadPart(part.Use, source, fullSearch) with { When = part.When, Use = BuiltIn(part.Use) };
        recipe = recipe with { Cases = [.. recipe.Cases.Select(Used)] };
        if (recipe.Cases.DefaultIfEmpty(recipe).Any(part => part.Classifier is null))
        {
            throw new InputException(source, "has no \"classifier\"", "Add one, such as \"classifier\": { \"type\": \"svm\" }.");
        }

        return recipe with
        {
            Source = source,
            HasFullSearch = binder.SawFullSearch || recipe.Cases.Any(part => part.HasFullSearch),
            Name = recipe.Name[..Math.Min(recipe.Name.Length, MaxNameLength)],
            KnowsFlicker = text.Contains("flicker", StringComparison.OrdinalIgnoreCase) || text.Contains("ssvep", StringComparison.Ordinal),
        };
    }

    /// <summary>A built-in recipe that another one uses. Only the default has cases, and so cannot be used.</summary>
    public static Recipe LoadPart(string name, string user, bool fullSearch = false) => BuiltIn(name) is { } known and not Default
        ? Load(known, fullSearch)
        : throw new InputException(user, $"uses \"{name}\", which it cannot", $"Use one of {string.Join(", ", Names.Except([Default]))}.");

    public static string WithoutComments(string text) => JsonSerializer.Serialize(JsonElement.Parse(text, Lenient));

    private static string? BuiltIn(string name) => Array.Find(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
}
