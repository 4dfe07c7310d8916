using System.Text;
using Edge.Core;
using Edge.Recordings;
using Edge.Training.Datasets;

namespace Edge.Training.Tests.Datasets;

public sealed class ManifestTests : IDisposable
{
    private const string Clean = "file,subject,session,run,label\ns1/a.csv,s1,1,1,détente\ns1/b.csv,s1,1,2,détente\n";

    private readonly TempFolder _folder = new();

    public ManifestTests()
    {
        _folder.Write("s1/a.csv", SmallFiles.Csv(100));
        _folder.Write("s1/b.csv", SmallFiles.Csv(250));
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", Clean)]
    [InlineData("utf-16", Clean)]
    [InlineData("latin1", Clean)]
    [InlineData("utf-8", "My study;;\r\n\r\nLabel;Run;File;Subject;Session\r\n" +
        "détente;1,0;S1\\A.CSV;s1;1\r\n;;;;\r\nDÉTENTE ;2;.\\s1\\b.csv;S1;01\r\n")]
    [InlineData("utf-8", "file\tsubject\tlabel\tnotes\n\"s1/a.csv\"\ts1\tdétente\t\"slept\nbadly\"\ns1/b.csv\ts1\tdétente\n")]
    public void UntidyManifestsReadLikeTheCleanOne(string encoding, string text)
    {
        File.WriteAllText(_folder.PathOf("Recordings.csv"), text, Encoding.GetEncoding(encoding));

        Dataset dataset = DatasetFile.Open(_folder.Root);

        Assert.Equal(["a.csv s1 1 1 détente", "b.csv s1 1 2 détente"], dataset.Describe());
        Assert.Equal([100, 250], dataset.Entries.Select(entry => entry.Open().Rate));
    }

    [Theory]
    [InlineData("name,label\ns1/a.csv,x", "no column 'file'")]
    [InlineData("file,label\n", "lists 0 recordings")]
    [InlineData("file,label\ns1/c.csv,x", "line 2 names s1/c.csv, which does not exist")]
    [InlineData("file,label\ns1/a.csv,x\ns1\\a.csv,y", "lines 2 and 3 both list")]
    [InlineData("file,subject\ns1/a.csv,x\ns1/b.csv,", "line 3 has no subject")]
    [InlineData("file,label\ns1/a.csv,x,y", "line 2 has more cells")]
    [InlineData("file,label\ns1/a.csv,\"x\ns1/b.csv,y", "line 2 opens a quote")]
    [InlineData("file,rate\ns1/a.csv,fast", "line 2 has 'fast'")]
    public void MistakesAreNamedByLine(string text, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => DatasetFile.Open(_folder.Write("recordings.csv", text)))
            .Message, StringComparison.Ordinal);

    [Fact]
    public void ColumnsSupplyWhatAFileDoesNotStateAndWinOverFlags()
    {
        _folder.Write("bare.txt", "1 4\n-3 2\n2 -1\n0.5 3\n");
        _folder.Write("log.tsv", "onset\tlabel\n0.01\tgo\n");
        string manifest = _folder.Write("list.csv", "file,rate,Channel names,unit,events_file\nbare.txt,128 Hz,C3 C4,mV,log.tsv\n");

        using Recording recording = DatasetFile.Open(manifest, new() { Rate = 500 }).Entries.Single().Open();

        Assert.Equal((128, "C4", "go"), (recording.Rate, recording.Channels[1].Name, recording.Events.Single().Label));
        Assert.Equal([1000, 4000], recording.FirstFrame());
    }

    [Fact]
    public void AnAccentTypedAnotherWayIsTheSameName() => Assert.Equal(
        ["détente", "détente"],
        DatasetFile.Open(_folder.Write("list.csv", Clean.Replace("2,dé", "2,de\u0301"))).Entries.Select(entry => entry.Label));

    [Fact]
    public void ASingleRecordingIsADatasetOfOne() =>
        Assert.Equal(["a.csv 1 1 1 "], DatasetFile.Open(_folder.PathOf("s1/a.csv")).Describe());

    [Theory]
    [InlineData("s01/relax-1.csv s01/count-2.csv", "s01/count-2.csv,s01,1,2,count s01/relax-1.csv,s01,1,1,relax")]
    [InlineData("Relax_sub_1_trial3.csv Maths_sub_2_trial1.csv", "Maths_sub_2_trial1.csv,2,1,1,Maths Relax_sub_1_trial3.csv,1,1,3,Relax")]
    [InlineData("open/p1_day2.csv shut/p1_day2.csv", "open/p1_day2.csv,p1,2,1,open shut/p1_day2.csv,p1,2,1,shut")]
    [InlineData("subjectA_up.csv subjectB_down.csv", "subjectA_up.csv,A,1,1,up subjectB_down.csv,B,1,1,down")]
    [InlineData("ann/left.csv bo/right.csv", "ann/left.csv,ann,1,1,left bo/right.csv,bo,1,1,right")]
    public void ADraftReadsItsColumnsFromThePaths(string files, string rows)
    {
        Array.ForEach(files.Split(' '), file => _folder.Write($"study/{file}", SmallFiles.Csv(100)));

        string draft = ManifestDraft.Make(_folder.PathOf("study"), _folder.PathOf("study"), new()).ToCsv();

        Assert.Equal($"file,subject,session,run,label {rows} ", draft.Replace('\n', ' '));
        Assert.Equal(2, DatasetFile.Open(_folder.Write("study/recordings.csv", draft)).Entries.Count);
    }

    [Fact]
    public void ADraftAddsTheColumnsThatFilesNeedAndSaysWhatItLeftOut()
    {
        _folder.Write("s1/bare.txt", "1 4\n-3 2\n2 -1\n");
        _folder.Write("s1/notes.txt", "Went well.");

        var draft = ManifestDraft.Make(_folder.Root, _folder.Root, new() { Unit = "uV" });

        Assert.StartsWith("file,subject,session,run,label,unit,rate\ns1/a.csv,s1,1,1,a,uV,\n", draft.ToCsv(), StringComparison.Ordinal);
        Assert.Equal(3, draft.Rows.Count);
        Assert.Contains(draft.Notes, note => note.StartsWith($"Left out {_folder.PathOf("s1/notes.txt")}", StringComparison.Ordinal));
    }

    [Fact]
    public void ADraftGivesALogToItsRecording()
    {
        _folder.Write("s1/a-Markers.txt", "time,picture\n0.5,house\n1,face\n1.5,house\n");

        string draft = ManifestDraft.Make(_folder.Root, _folder.Root, new()).ToCsv();

        Assert.Equal("file,subject,session,run,label,events_file\ns1/a.csv,s1,1,1,a,s1/a-Markers.txt\ns1/b.csv,s1,1,1,b,\n", draft);
        using Recording recording = DatasetFile.Open(_folder.Write("recordings.csv", draft)).Entries[0].Open();
        Assert.Equal(["house", "face", "house"], recording.Events.Select(marker => marker.Label));
    }

    [Theory]
    [InlineData("filename....= demo run")]
    [InlineData("File,demo.csv")]
    [InlineData("Recording: one")]
    public void ARecordingWhoseTitleNamesAFileIsNoManifest(string title) =>
        Assert.Null(DatasetFile.TryOpen(_folder.Write("titled.csv", $"{title}\n{SmallFiles.Csv(100)}"), new()));

    [Fact]
    public void ARecordingTooSlowForEegIsRefusedByName()
    {
        DatasetEntry slow = DatasetFile.Open(_folder.Write("slow.csv", SmallFiles.Csv(1).Replace("time", "time (s)"))).Entries[0];

        Assert.Contains("slow.csv: has about one row a second", Assert.Throws<InputException>(slow.Open).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AFlagForOneFormatIsOnlyNotedWhereADatasetHasSeveral()
    {
        _folder.Write("s1/c.txt", SmallFiles.Csv(100));
        Recording Open(string text) => DatasetFile.Open(_folder.Write("list.csv", text), new() { Variable = "x" }).Entries[0].Open();

        Assert.Throws<InputException>(() => Open(Clean));
        using Recording recording = Open(Clean.Replace("b.csv", "c.txt"));
        Assert.Contains(recording.Warnings, warning => warning.Contains("no use for --variable", StringComparison.Ordinal));
    }

    [Fact]
    public void EveryMutationEndsInADatasetOrAClearError() =>
        SmallFiles.AssertSurvivesMutations(_folder.PathOf("recordings.csv"), Encoding.UTF8.GetBytes(Clean));
}
