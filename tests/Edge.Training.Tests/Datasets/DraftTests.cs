using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Export;
using Edge.Recordings.Formats;
using Edge.Training.Datasets;

namespace Edge.Training.Tests.Datasets;

public sealed class DraftTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("ann_S1 ann_S2 bob_S1", true, "ann,S1,1, ann,S2,1, bob,S1,1,")]
    [InlineData("ann/S1/left bob/S1/right", false, "ann,S1,1,left bob,S1,1,right")]
    [InlineData("left/ann_S1 right/bob_S1", false, "ann,S1,1,left bob,S1,1,right")]
    [InlineData("train_S1 test_S1", true, "S1,1,1, S1,1,2,")]
    [InlineData("stroop_S1 sums_S1", false, "S1,1,1,stroop S1,1,1,sums")]
    [InlineData("control/sub1 patient/sub1", false, "control-1,1,1,control patient-1,1,1,patient")]
    [InlineData("control1 control2 patient1", false, "control-1,1,1,control control-2,1,1,control patient-1,1,1,patient")]
    [InlineData("H_S1_EC MDD_S1_EC", false, "H-S1,1,1,H-EC MDD-S1,1,1,MDD-EC")]
    [InlineData("left/ann right/ann right/bob", false, "ann,1,1,left ann,1,1,right bob,1,1,right")]
    [InlineData("S1_7.5Hz_2 S1_10hz-1", false, "S1,1,2,7.5Hz S1,1,1,10hz")]
    [InlineData("8Hz-0 8Hz-90_2", false, "1,1,1,8Hz-0 1,1,2,8Hz-90")]
    [InlineData("10Hz/trial3 12Hz/trial3", false, "1,1,3,10Hz 1,1,3,12Hz")]
    [InlineData("open_50Hz shut_50Hz", false, "1,1,1,open 1,1,1,shut")]
    [InlineData("class_0/a class_1/a", false, "1,1,1,class_0 1,1,1,class_1")]
    [InlineData("s1_1back s1_2-back", false, "s1,1,1,1back s1,1,1,2-back")]
    [InlineData("up_2024-03-01_12-30-45 up_2024-03-01_12-41-07 down_2024-03-01-13.02.45", false, "1,1,1,up 1,1,2,up 1,1,1,down")]
    [InlineData("up_20240301T123045 down_01.03.2024_9-15", false, "1,1,1,up 1,1,1,down")]
    [InlineData("up_run_14-30-05 down_run_143105", false, "1,1,1,up 1,1,1,down")]
    [InlineData("up_14h30 down_14-35", false, "1,1,1,up 1,1,1,down")]
    [InlineData("up_2024-03-01_2 down_2024-03-01_3", false, "1,1,2,up 1,1,3,down")]
    public void PathsKeepTheirNamesAndFrequenciesAndLoseTheirTimes(string paths, bool haveEvents, string expected)
    {
        string[] files = [.. paths.Split(' ').Select(path => $"{path}.csv")];

        DraftRow[] rows = PathHints.Read(files, Array.ConvertAll(files, _ => haveEvents), []);

        Assert.Equal(expected, Describe(rows));
    }

    [Fact]
    public void ATakeIsListedOnceWhateverItsFormatsAndOtherFilesAreNamed()
    {
        string Noise(int seed)
        {
            var random = new Random(seed);
            return "time,C3\n" + string.Concat(Enumerable.Range(0, 1000).Select(row => $"{row / 100.0},{20 * random.NextDouble():F2}\n"));
        }

        using (Recording take = RecordingFile.Open(_folder.Write("left.csv", Noise(1))))
        {
            BdfExport.Write(take, _folder.PathOf("left-export.bdf"));
        }

        _folder.Write("right.csv", Noise(2));
        _folder.Write("right.txt", "1 4\n-3 2\n2 -1\n");
        _folder.Write("third.easy", "1 2 3");

        var draft = ManifestDraft.Make(_folder.Root, _folder.Root, new());

        Assert.Equal(["left-export.bdf", "right.csv"], draft.Rows.Select(row => row.File));
        Assert.Empty(draft.Columns);
        Assert.All(
            ["left.csv", "right.txt", "third.easy"],
            file => Assert.Contains(draft.Notes, note => note.StartsWith("Passed over", StringComparison.Ordinal) && note.Contains(file)));
    }

    [Fact]
    public void EverythingThatAFileLacksIsAskedAtOnce()
    {
        _folder.Write(
            "a.txt", string.Concat(Enumerable.Range(0, 100).Select(row => $"{SmallFiles.Value(0, row) * 1e-6} {row % 7 * 1e-6}\n")));

        Assert.Equal(["rate", "unit"], ManifestDraft.Make(_folder.Root, _folder.Root, new()).Columns.Keys);
    }

    [Fact]
    public void OnlyAnUneditedDraftIsReplaced()
    {
        _folder.Write("a.csv", SmallFiles.Csv(100));
        string path = _folder.PathOf(Manifest.FileName);
        void Draft(string? unit) => DraftReceipt.Write(path, ManifestDraft.Make(_folder.Root, _folder.Root, new() { Unit = unit }));

        Draft(null);
        Draft("uV");
        Assert.Contains("--unit, which would be lost", Assert.Throws<InputException>(() => Draft(null)).Message, StringComparison.Ordinal);
        File.WriteAllText(path, File.ReadAllText(path).Replace("a.csv,1", "a.csv,ann"));
        Assert.Contains("not an unedited draft", Assert.Throws<InputException>(() => Draft("uV")).Message, StringComparison.Ordinal);
        Assert.Contains("a.csv,ann,1,1,,uV", File.ReadAllText(path), StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("manifest-draft", "a,1,1,focused a,1,1,relaxed b,1,1,focused b,1,1,relaxed")]
    [InlineData("manifest-names-and-numbers/people", "ann,S001,1, ann,S002,1, bob,S001,1, bob,S002,1,")]
    [InlineData("manifest-names-and-numbers/flicker", "S01,1,1,10Hz S01,1,1,12Hz S01,1,1,7.5Hz S02,1,1,10Hz S02,1,1,12Hz S02,1,1,7.5Hz")]
    [InlineData("same-take-two-formats", "1,1,1, 1,1,2,")]
    [InlineData("mat-runs-in-cells", "1,1,1, 1,1,2, 1,1,3,")]
    [InlineData("unsupported-formats/npy", "1,1,1,left 1,1,2,left 1,1,1,right 1,1,2,right")]
    [InlineData("unsupported-formats/xlsx", "1,1,1,")]
    public void ACaseIsDraftedRightlyAndItsDraftOpens(string folder, string expected)
    {
        var draft = ManifestDraft.Make(Repository.PublicData($"cases/{folder}"), _folder.Root, new() { Rate = 250 });

        Assert.Equal(expected, Describe(draft.Rows));
        Assert.All(DatasetFile.Open(_folder.Write(Manifest.FileName, draft.ToCsv())).Entries, entry =>
        {
            using Recording recording = entry.Open();
            Assert.Single(recording.Segments);
        });
    }

    [SkippableFact]
    public void RunsInCellsAreADatasetOfRuns() => Assert.Equal(
        [("1", 0.8), ("2", 1.8), ("3", 2.8)],
        DatasetFile.Open(Repository.PublicData("cases/mat-runs-in-cells/a.mat"))
            .Entries.Select(entry => (entry.Run, entry.Open().Events[0].Onset)));

    private static string Describe(IEnumerable<DraftRow> rows) =>
        string.Join(' ', rows.Select(row => $"{row.Subject},{row.Session},{row.Run},{row.Label}"));
}
