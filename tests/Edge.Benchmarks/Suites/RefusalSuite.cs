using Edge.Benchmarks.Studies;
using Edge.Training.Datasets;
using Edge.Training.Evaluating;
using Edge.Training.Fitting;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Suites;

/// <summary>The tables of docs/signal-quality.md: what the default makes of junk, of blinks and muscle, and of untouched EEG.</summary>
internal static class RefusalSuite
{
    private static readonly StudyOptions Cued = new() { Window = 2, Hop = 0.5 };

    private static readonly (string Set, SplitKind Split, StudyOptions Options, int Folds)[] Rows =
    [
        ("mental-tasks", SplitKind.Run, new(), 10),
        ("motor-imagery", SplitKind.Run, Cued, 6),
        ("motor-imagery", SplitKind.Subject, Cued, 3),
        ("ssvep", SplitKind.Subject, Cued, 3),
        ("oddball-days", SplitKind.Session, new(), 5),
        ("working-memory-cohort", SplitKind.Subject, new(), 5),
        ("depression", SplitKind.Subject, new() { Window = 2, Hop = 2 }, 3),
    ];

    public static void Run()
    {
        Spoiler[] artefacts = [Spoilers.Blinks(100), Spoilers.Blinks(40), Spoilers.Muscle(20), Spoilers.Muscle(5)];
        Console.WriteLine("Per cent. Untouched EEG: bad signal. Junk: no class. Artefacts: the same class / another class.");
        Row(["Set", "untouched", .. Spoilers.Junk.Concat(artefacts).Select(spoiler => spoiler.Name)]);
        foreach ((string set, SplitKind split, StudyOptions options, int folds) in Rows)
        {
            var study = new RefusalStudy(DatasetFile.Open(Repository.PublicData(set)), split, options, folds);
            Row([
                $"`{set}` by {split.Name()}",
                $"{100 * study.BadSignal:0}",
                .. Spoilers.Junk.Select(junk => $"{100 * study.Unanswered(junk):0}"),
                .. artefacts.Select(study.Moved).Select(moved => $"{100 * moved.Same:0} / {100 * moved.Other:0}"),
            ]);
        }

        Answers restless = RefusalStudy.AmongRestless(DatasetFile.Open(Repository.PublicData("depression")), people: 24);
        Console.WriteLine($"\nA restless cohort: {100 * restless.Share:0} % answered, {100 * restless.BadSignalShare:0} % bad signal");
    }

    private static void Row(string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
