using System.CommandLine;
using Edge.Trainer.Terminal;
using Edge.Training.Recipes;

namespace Edge.Trainer.Commands;

internal static class RecipesCommand
{
    /// <summary>The option by which other commands take a recipe.</summary>
    public static Option<string> Choose() =>
        new("--recipe")
        {
            HelpName = "NAME|FILE",
            Description = "See `edge-trainer recipes`",
            DefaultValueFactory = _ => RecipeBook.Default,
        };

    public static Command Create()
    {
        Argument<string?> name = new("NAME")
        {
            Description = "Print this recipe as a file to edit, or check and print your own",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<bool> json = Flag.Json();
        Command command = new("recipes", "List the built-in recipes, or print one") { name, json };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(name) is { } chosen)
            {
                RecipeBook.Load(chosen);
                string text = RecipeBook.Text(chosen);
                Console.WriteLine(parsed.GetValue(json) ? RecipeBook.WithoutComments(text) : text.TrimEnd());
                return;
            }

            Recipe[] recipes = [.. RecipeBook.Names.Select(known => RecipeBook.Load(known))];
            if (parsed.GetValue(json))
            {
                Screen.Json(recipes.Select(recipe => new { recipe.Name, recipe.Description }));
            }
            else
            {
                Screen.Table(
                    ["Recipe", "What it is"], recipes.Select(recipe => (string[])[recipe.Name, recipe.Description]), textColumns: 2);
            }
        });
        return command.WithExample("edge-trainer recipes wpe-mkl > mine.jsonc", "edge-trainer evaluate my-recordings --recipe mine.jsonc");
    }
}
