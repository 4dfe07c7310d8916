using Edge.Core;
using Edge.Training.Fitting;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Training.Evaluating;

/// <summary>One cross-validation of a <see cref="StudyPlan"/>.</summary>
/// <param name="Recipe">The recipe's position.</param>
/// <param name="Subset">The position of the subset of classes.</param>
/// <param name="Permutation">0 for the true labels.</param>
internal readonly record struct ValidationId(int Recipe = 0, int Subset = 0, int Permutation = 0);

/// <summary>Every cross-validation that a command needs. Any process with the same command can make any one of them alone.</summary>
internal sealed class StudyPlan(Recipe[] recipes, Func<Recipe, Study> prepare, SplitKind? split)
{
    private readonly Lazy<Study>[] _studies = Array.ConvertAll(recipes, recipe => new Lazy<Study>(() => prepare(recipe)));

    /// <summary>Whether to score every subset of two or more classes.</summary>
    public bool ClassSubsets { get; init; }

    public int Permutations { get; init; }

    public IEnumerable<ValidationId> Validations =>
        from recipe in Enumerable.Range(0, recipes.Length)
        from subset in Enumerable.Range(0, Subsets(recipe).Length)
        from permutation in Enumerable.Range(0, Permutations + 1)
        select new ValidationId(recipe, subset, permutation);

    public SplitKind? Split => split;

    /// <summary>With all its classes, and its true labels.</summary>
    public Study StudyOf(ValidationId id) => _studies[id.Recipe].Value;

    public string[] ClassesOf(ValidationId id) => Subsets(id.Recipe)[id.Subset];

    public CrossValidation Validation(ValidationId id)
    {
        Study study = StudyOf(id);
        TrialSet set = ClassSubsets ? study.Everyone.WithClasses(ClassesOf(id)) : study.Everyone;
        if (id.Permutation > 0)
        {
            set = PermutationTest.Shuffle(set, study.Options.Seed, id.Permutation);
        }

        return new CrossValidation(study with { Everyone = set }, split);
    }

    private string[][] Subsets(int recipe)
    {
        string[] classes = _studies[recipe].Value.Everyone.Classes;
        if (!ClassSubsets)
        {
            return [classes];
        }

        return classes.Length <= Comparison.MaxForSubsets
            ? [.. Comparison.Subsets(classes, 2)]
            : throw new InputException(
                "--class-subsets",
                $"{classes.Length} classes have too many subsets",
                $"Choose at most {Comparison.MaxForSubsets} with --events.");
    }
}
