using Edge.Benchmarks.Studies;
using Edge.Training.Fitting;
using Edge.Training.Recipes;
using Edge.Training.Windows;

namespace Edge.Benchmarks.Suites;

/// <summary>The tables of docs/accuracy.md. Every row of a column is scored on the same windows and folds.</summary>
internal static class AccuracySuite
{
    private static readonly StudyOptions Plain = new(), Cued = new() { Window = 2, Hop = 0.5 };
    private static readonly Contest Tasks = new("mental-tasks", Plain);
    private static readonly Contest Faces = new("faces-houses", new StudyOptions { Events = "1=house,2=face" });
    private static readonly Row Auto = Own("auto");
    private static readonly Row Alone =
        new("`auto`, borrowing from nobody", "auto", contest => contest.Evaluate(RecipeBook.Load("auto"), alone: true));
    private static readonly Row[] Granger = Recipes("granger-mkl granger-svm granger-polynomial");
    private static readonly Row[] EvokedPeers = [Peer("erp-xdawn"), Peer("erp-lda")];

    public static void Run()
    {
        RestingCohort();
        MentalTasks();
        Control();
        Evoked();
    }

    public static void Searches()
    {
        Contest first = Tasks with { Options = new StudyOptions { Subject = "s01" } };
        (string Recipe, Contest Contest)[] studies = [("svm-rbf", first), ("wpe-mkl", first), ("erp-fusion", Faces)];
        var table = new ManualTable("searches", "Recipe", "Default", "`--search full`", "Time");
        foreach ((string recipe, Contest contest) in studies.Where(one => Chosen.HasRecipe(one.Recipe) && Chosen.HasSet(one.Contest.Set)))
        {
            List<string> cells = [];
            double quick = Measure.Seconds(() => cells.Add(Accuracy(contest.Evaluate(RecipeBook.Load(recipe)))));
            double full = Measure.Seconds(() => cells.Add(Accuracy(contest.Evaluate(RecipeBook.Load(recipe, fullSearch: true)))));
            table.Add([$"`{recipe}`", .. cells, $"{full / quick:0}×"]);
        }

        table.End();
    }

    private static void RestingCohort() => Cohort(
        new Contest("depression", new StudyOptions { Window = 2, Hop = 2 }),
        [Auto, Peer("bank-tangent"), Peer("imagery-tangent") with { Label = "Python `tangent`, 8–30 Hz only" }, .. Granger]);

    private static void MentalTasks() => Print(
        "mental-tasks",
        ["Accuracy", "Interval", "Answered, %", "Right of those, %"],
        [Tasks],
        score => [Figure(score.BalancedAccuracy), Interval(score), Answered(score), Right(score)],
        [
            Auto,
            Alone,
            Own("auto --smooth 4", options => options with { Smooth = 4 }),
            Own("auto --max-error 0.3", options => options with { MaxError = 0.3 }),
            .. Recipes("tangent wpe-mkl svm-rbf svm-polynomial svm-linear svm-sigmoid lda qda som-msvm2 apen-ifwsvm apen-isvm"),
            Own("wpe-mkl --budget 16KB", options => options with { Budget = new Budget(16_000) }),
            new("`tangent --split shuffled`", "tangent", one =>
                (one with { Split = SplitKind.Shuffled }).Evaluate(RecipeBook.Load("tangent"))),
            Peer("tangent"),
            Peer("bank-tangent"),
            Peer("wavelet-statistics-svm"),
            Peer("packet-entropy-svm"),
        ]);

    private static void Control()
    {
        Contest[] trials =
        [
            .. from set in (string[])["flicker-keys", "flicker-four"]
               from seconds in (double[])[0.64, 1.14]
               select new Contest(set, new StudyOptions { Window = seconds }),
        ];
        Print(
            "flicker-trials",
            ["32 keys, 0.64 s", "32 keys, 1.14 s", "4 targets, 0.64 s", "4 targets, 1.14 s"],
            trials,
            score => [Accuracy(score)],
            [Auto, Own("auto --max-error 0.1", options => options with { MaxError = 0.1 }), Peer("tdca"), Peer("trca")]);
        RunsAndPeople("ssvep", [Auto, Alone, Peer("flicker-cca")]);
        RunsAndPeople(
            "motor-imagery",
            [
                Auto,
                Own("auto --recentre 60", options => options with { Recentre = 60 }),
                .. Recipes("imagery csp-lda"),
                Peer("csp-lda"),
                Peer("imagery-bank-tangent"),
                Peer("imagery-tangent --recentre 60"),
            ]);
    }

    private static void Evoked()
    {
        Contest[] sets =
        [
            Faces,
            new("oddball", new StudyOptions { Events = "1=standard,2=target" }, SplitKind.Session),
            new("oddball-days", Plain, SplitKind.Session),
        ];
        Row[] papers = Recipes("xdawn erp-fusion erp-concatenation erp-pca erp-vote");
        Row[] rows = [Auto, .. papers, .. EvokedPeers];
        Print("evoked", ["Faces", "Oddball", "Oddball days"], sets, score => [WithAnswers(score.Auc, score)], rows);
        Cohort(
            new Contest("working-memory-cohort", Plain),
            [Auto, .. Recipes("xdawn p300-emk p300-lda p300-qda"), .. Granger, .. EvokedPeers]);
    }

    private static void RunsAndPeople(string set, Row[] rows)
    {
        Contest[] splits = [new(set, Cued, SplitKind.Run), new(set, Cued, SplitKind.Subject)];
        Print(set, ["New run", "New person"], splits, score => [Accuracy(score)], rows);
    }

    private static void Cohort(Contest contest, Row[] rows) => Print(
        contest.Set,
        ["People right", "AUC of people", "Its interval", "AUC of single windows"],
        [contest],
        score =>
        [
            $"{score.PeopleRight}",
            Figure(score.SubjectAuc),
            score.Own?.PeopleAuc is var (_, interval) ? $"{interval.Low:0.00}–{interval.High:0.00}" : "",
            WithAnswers(score.Auc, score),
        ],
        rows);

    /// <summary>A table is run whole if any of its sets is chosen.</summary>
    private static void Print(string name, string[] headings, Contest[] contests, Func<Score, string[]> cells, Row[] rows)
    {
        var table = new ManualTable(name, ["Recipe", .. headings]);
        foreach (Row row in rows.Where(row => Chosen.HasRecipe(row.Recipe) && contests.Any(contest => Chosen.HasSet(contest.Set))))
        {
            table.Add([row.Label, .. contests.SelectMany(contest => cells(row.Score(contest)))]);
        }

        table.End();
    }

    /// <param name="command">The recipe and its options, as they would be typed.</param>
    /// <param name="change">Those options.</param>
    private static Row Own(string command, Func<StudyOptions, StudyOptions>? change = null)
    {
        string recipe = command.Split(' ')[0];
        return new(
            $"`{command}`",
            recipe,
            contest => (contest with { Options = change?.Invoke(contest.Options) ?? contest.Options }).Evaluate(RecipeBook.Load(recipe)));
    }

    private static Row[] Recipes(string recipes) => [.. recipes.Split(' ').Select(recipe => Own(recipe))];

    private static Row Peer(string command) => new($"Python `{command}`", Chosen.Python, contest => contest.Peer(command.Split(' ')));

    private static string Accuracy(Score score) => WithAnswers(score.BalancedAccuracy, score);

    private static string WithAnswers(double? figure, Score score) =>
        score.Own is null ? Figure(figure) : $"{Figure(figure)} ({Answered(score)}/{Right(score)})";

    private static string Figure(double? figure) => $"{figure:0.000}";

    private static string Interval(Score score) => score.Own?.Interval is { } interval ? $"{interval.Low:0.000}–{interval.High:0.000}" : "";

    private static string Answered(Score score) => $"{100 * score.Own?.Answers.Share:0}";

    private static string Right(Score score) => $"{100 * score.Own?.Answers.Accuracy:0}";

    private sealed record Row(string Label, string Recipe, Func<Contest, Score> Score);
}
