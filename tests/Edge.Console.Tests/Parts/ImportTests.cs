using System.IO.Compression;
using System.Text;
using Edge.Console.Imports;
using Edge.Console.Jobs;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;

namespace Edge.Console.Tests.Parts;

/// <summary>The files of an import, its tables, and what becomes of its rows.</summary>
public sealed class ImportTests : IDisposable
{
    private readonly SmallLibrary _small = new();
    private readonly SentFiles _files;

    public ImportTests() => _files = new SentFiles(_small.Library);

    public void Dispose() => _small.Dispose();

    [Theory]
    [InlineData("../outside.edf")]
    [InlineData("/tmp/outside.edf")]
    [InlineData("a/../../outside.edf")]
    [InlineData("a\\..\\..\\outside.edf")]
    public void APathOutsideTheImportIsRefusedAloneAndInAZip(string path)
    {
        byte[] zip = Zip(("fine.edf", [1]), (path, [1]));

        Assert.Contains("not a plain path", Assert.Throws<InputException>(() => Send(path, [1])).Message);
        Assert.Contains("not a plain path", Assert.Throws<InputException>(() => Send("a.zip", zip)).Message);
        Assert.Empty(_files.All);
    }

    [Fact]
    public void AZipLosesItsOneFolderAndItsClutter()
    {
        Send("Study.ZIP", Zip(("study/s1/a.edf", [1]), ("study/.DS_Store", [1]), ("__MACOSX/study/._a.edf", [1]), ("study/list.csv", [1])));

        Assert.Equal(["list.csv", "s1/a.edf"], _files.All);
    }

    [Fact]
    public void AZipThatIsCutShortOrSwollenOrAnExportIsRefused()
    {
        (byte[] Zip, string Message)[] cases =
        [
            (Zip(("a.edf", [1]))[..^5], "not a whole zip"),
            (Zip(("a.edf", new byte[32 << 20])), "too large when unpacked"),
            (_small.Export(), "Use Import a study"),
        ];

        Assert.All(cases, each => Assert.Contains(each.Message, Assert.Throws<InputException>(() => Send("a.zip", each.Zip)).Message));
    }

    [Theory]
    [InlineData(@"s1\RUN.edf", "data/s1/run.edf")]
    [InlineData("../top.edf", "top.edf")]
    [InlineData(@"C:\Users\me\top.edf", "top.edf")]
    [InlineData("other", "data/s2/other.edf")]
    [InlineData("run.edf", null)]
    [InlineData("s3/run.edf", null)]
    public void ATableFindsAFileByItsPathOrByANameThatOnlyOneHas(string written, string? file) => Assert.Equal(
        file, SentFiles.Find(["data/s1/run.edf", "data/s2/run.edf", "data/s2/other.edf", "top.edf"], "data/list.csv", written));

    [Fact]
    public void ATableOfFilesAndATableOfPeopleTogetherDescribeEachFile()
    {
        Send("a.edf", [1]);
        ImportTable files = Table("list.csv", "File;Subject;Label;Sample rate\na.edf;sub-01;eyes closed;250\nb.edf;02;x;\n")!;
        ImportTable people = Table("participants.tsv", "participant_id\tgroup\tage\tsex\nsub-01\tMajor depression\t41\tn/a\n")!;

        ImportRow[] rows = [.. files.Rows(_files.All, new Dictionary<string, ImportRow>()).Select(people.Join)];

        ImportRow first = rows[0];
        Assert.Equal(("01", "Major-depression", "eyes closed"), (first.Participant, first.Group, first.Label));
        Assert.Equal(("41", "", "250"), (first.Age, first.Sex, first.Options["rate"]));
        Assert.Equal("Line 3 of list.csv names it, but it was not sent.", rows[1].Problem);
    }

    [Fact]
    public void ATableOfPeopleFindsThemInPathsButNotInLongerCodes()
    {
        ImportTable people = Table("people.csv", "code,label\nh1,control\nh12,patient\n")!;

        string[] paths = ["h1.edf", "H12_rest.edf", "h1/rest.edf", "h13.edf"];

        Assert.Equal(["control", "patient", "control", ""], paths.Select(path => people.Join(new ImportRow(path)).Group));
        Assert.Null(Table("signal.csv", "subject,label,C3\n1,relax,0.5\n1,relax,0.7\n"));
    }

    [Theory]
    [InlineData("s01/imagery-2.edf", "s01", "imagery")]
    [InlineData("P7_Oddball_run3.bdf", "p7", "oddball")]
    [InlineData("sub-AB_ses-1_task-rest_run-2_eeg.vhdr", "AB", "rest")]
    [InlineData("run1.csv.gz", "P1", "")]
    public void ANamesWordsForItsTaskLeaveOutItsPersonAndNumbers(string file, string person, string words) =>
        Assert.Equal(words, ImportSurvey.TaskWords(file, person));

    [Fact]
    public void LabelledFilesOfOnePersonTrainTogetherWithEveryClassInEachRun()
    {
        AddImported("P1", null, "relax");
        Assert.Contains("only 'relax'", _small.Library.Datasets.Single().Lack);
        Array.ForEach(["relax", "count", "count"], label => AddImported("P1", null, label));

        Dataset dataset = _small.Library.Datasets.Single();

        Assert.Null(dataset.Lack);
        Assert.Empty(new TrainRequest(null).Options(dataset));
        Assert.Equal(
            ["1,1,relax", "1,2,relax", "1,1,count", "1,2,count"],
            dataset.Manifest("").Split('\n')[1..^1].Select(row => row.Split(',', 3)[2]));
    }

    [Fact]
    public void ACohortsLabelsAreItsConditionsAndItsDetailsReachTheTrainer()
    {
        Array.ForEach(["open", "closed"], label => AddImported("P1", "sano", label));
        AddImported("P2", "enfermo", "closed");
        _small.Roster.Correct("P2", new Correction { Age = "61", Site = "Lima, Sur" });

        Dataset cohort = _small.Library.Datasets.Single();
        string[] manifest = File.ReadAllLines(_small.Library.PathOf($"datasets/{cohort.Id}.csv"));

        Assert.Equal("file,subject,session,run,label,condition,age,site", manifest[0]);
        Assert.EndsWith(",enfermo,closed,61,\"Lima, Sur\"", manifest[3]);
        var request = new TrainRequest(null) { Condition = "closed", Positive = "enfermo" };
        Assert.Equal(["--condition=closed", "--positive=enfermo"], request.Options(cohort));
        Assert.Equal(2, cohort.WithLabels(["closed"]).Runs);
        Assert.Contains("sano, enfermo", Assert.Throws<InputException>(() => (request with { Positive = "x" }).Options(cohort)).Message);
    }

    [Fact]
    public void ARecordingWithNothingToLearnSaysSoUntilItsPersonHasAGroup()
    {
        string id = AddImported("P1", null, null).Id;
        Assert.Contains("it has no markers", _small.Library.Recordings[id].WhyLeftOut());

        _small.Roster.Correct("P1", new Correction(Group: "control", Study: _small.Study.Id));

        Assert.Null(_small.Library.Recordings[id].WhyLeftOut());
        Assert.Equal([id], _small.Library.Datasets.Single().Included);
    }

    private static byte[] Zip(params (string Path, byte[] Bytes)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in files)
            {
                using Stream entry = zip.CreateEntry(path).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private RecordingEntry AddImported(string code, string? group, string? label) => _small.AddRun(code, group, run => run with
    {
        Id = RecordingEntry.ImportPrefix + run.Id,
        FileName = "file.edf",
        DateIsUnknown = true,
        Label = label,
        Classes = [],
        HasEveryClass = false,
    });

    private ImportTable? Table(string path, string text)
    {
        Send(path, Encoding.UTF8.GetBytes(text));
        return ImportTable.Read(_files, path, []);
    }

    private void Send(string path, byte[] bytes)
    {
        File.WriteAllBytes(_files.Work.PathOf("upload"), bytes);
        _files.Add(path, _files.Work.PathOf("upload"));
    }
}
