using System.IO.Hashing;
using System.Text;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Maths;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Studies;

/// <summary>Recordings, and a way of labelling them at random.</summary>
/// <param name="Name">For the table.</param>
/// <param name="Sources">They take turns.</param>
/// <param name="Options">How they are cut.</param>
/// <param name="Deal">Gives labels that mean nothing.</param>
internal sealed record NullDesign(string Name, Dataset[] Sources, StudyOptions Options, Func<TrialSet, Random, TrialSet> Deal)
{
    private static readonly string[] Groups = ["a", "b"];

    /// <summary>Deals the people into a first group of this size, and a second of the rest.</summary>
    public static Func<TrialSet, Random, TrialSet> TwoGroups(int size) => (set, random) =>
    {
        string[] people = [.. set.Trials.Select(trial => trial.Subject).Distinct()];
        random.Shuffle(people);
        return set.Relabelled(row => Array.IndexOf(people, set.Trials[row].Subject) < size ? 0 : 1, Groups);
    };

    public static TrialSet Shuffled(TrialSet set, Random random) => set.Permuted(random);

    /// <summary>Two recordings of each run, picked at random.</summary>
    public static TrialSet TwoOfEachRun(TrialSet set, Random random) => set.Permuted(random).WithClasses(set.Classes[..2]);
}

/// <summary>One evaluation of labels that mean nothing.</summary>
/// <param name="Recipe">Its name.</param>
/// <param name="Design">The design's name.</param>
/// <param name="Excess">Balanced accuracy minus chance.</param>
/// <param name="IsFalseVerdict">Whether it was called better than chance.</param>
internal sealed record NullDraw(string Recipe, string Design, double Excess, bool IsFalseVerdict);

/// <summary>Evaluates recipes on labels that mean nothing, as `evaluate` would, and counts how often it is fooled.</summary>
internal static class NullStudy
{
    /// <summary>Batch after batch, without end.</summary>
    public static IEnumerable<NullDraw[]> Batches(Recipe recipe, NullDesign design, int size, Work work)
    {
        Lazy<Study>[] studies = Array.ConvertAll(design.Sources, source => new Lazy<Study>(() => Prepare(source)));
        for (int first = 0; ; first += size)
        {
            yield return work.Map([.. Enumerable.Range(first, size)], Draw);
        }

        NullDraw Draw(int number)
        {
            Study study = studies[number % studies.Length].Value;
            TrialSet dealt = design.Deal(study.Everyone, new Random(SeedOf($"{recipe.Name} {design.Name} {number}")));
            Evaluation evaluation = new CrossValidation(study with { Everyone = dealt }).Run(work, stage: null);
            return new NullDraw(recipe.Name, design.Name, evaluation.BalancedAccuracy - evaluation.Chance, evaluation.IsBetterThanChance);
        }

        Study Prepare(Dataset source)
        {
            var alone = new Work(threads: 1);
            Survey survey = Study.Read(source, [recipe], design.Options, alone);
            return SharedFeatures.Share(Study.Prepare(survey, recipe, design.Options, alone), alone);
        }
    }

    /// <summary>Every recipe gets dealings of its own, so that their luck is not shared.</summary>
    private static int SeedOf(string name) => (int)(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(name)) >> 1);
}
