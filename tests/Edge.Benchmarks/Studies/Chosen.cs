using Edge.Training.Recipes;

namespace Edge.Benchmarks.Studies;

/// <summary>
/// What the scoring suites run: everything, unless EDGE_SETS lists some public sets or EDGE_RECIPES some recipes. Among the sets
/// "synthetic" stands for the study of intervals. Among the recipes "edge" stands for all built-in ones, and "python" for the peers.
/// </summary>
internal static class Chosen
{
    public const string Python = "python", Synthetic = "synthetic";
    private const string AllBuiltIn = "edge";
    private static readonly string[]? ListedRecipes = Listed("EDGE_RECIPES"), ListedSets = Listed("EDGE_SETS");

    public static Recipe[] Recipes => [.. RecipeBook.Names.Where(HasRecipe).Select(name => RecipeBook.Load(name))];

    public static bool HasRecipe(string name) =>
        ListedRecipes is null || ListedRecipes.Contains(name) || (name != Python && ListedRecipes.Contains(AllBuiltIn));

    public static bool HasSet(string name) => ListedSets?.Contains(name) ?? true;

    private static string[]? Listed(string variable) =>
        Environment.GetEnvironmentVariable(variable) is [_, ..] list ? list.Split(',', StringSplitOptions.TrimEntries) : null;
}
