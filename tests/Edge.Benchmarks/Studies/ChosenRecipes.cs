using Edge.Training.Recipes;

namespace Edge.Benchmarks.Studies;

/// <summary>Every built-in recipe, unless EDGE_RECIPES lists some. There, "python" stands for the baselines.</summary>
internal static class ChosenRecipes
{
    private static readonly string[]? Listed = Environment.GetEnvironmentVariable("EDGE_RECIPES")?.Split(',');

    public static Recipe[] All => [.. RecipeBook.Names.Where(Includes).Select(name => RecipeBook.Load(name))];

    public static bool Includes(string name) => Listed?.Contains(name) ?? true;
}
