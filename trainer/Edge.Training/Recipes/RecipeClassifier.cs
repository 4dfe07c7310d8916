using Edge.Training.Pipelines;

namespace Edge.Training.Recipes;

/// <summary>A built-in recipe's steps and classifier, on the signal that it is given here.</summary>
[Named("recipe")]
internal sealed class RecipeClassifier : Classifier
{
    private Recipe? _recipe;

    public required string Use { get; init; }

    public override bool Borrows => Recipe.Borrows;

    private Recipe Recipe => LazyInitializer.EnsureInitialized(ref _recipe, () => RecipeBook.LoadPart(Use, "the recipe"));

    public override Fitted Fit(Flow flow, FitContext context) => Recipe.Classifier!.FitAfter(Recipe.Features, flow, context);
}
