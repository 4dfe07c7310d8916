using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Edge.Console.Archives;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Tests.Support;

/// <summary>A library in a temporary folder, filled without recording in real time.</summary>
internal sealed class SmallLibrary : IDisposable
{
    /// <summary>Three seconds of the synthetic wearer.</summary>
    private static readonly Lazy<byte[]> Signal = new(() =>
    {
        using var folder = new TempFolder();
        string[] wearer = ["--board", "simulated", "--electrodes", "Pz,O1,-,-,-,-,-,-", "--stimuli", "nontarget:1,target:1@0.5"];
        Programs.Host(["record", .. wearer, "--fast", "--seconds", "3", "-o", folder.PathOf("run.bdf")]).Succeeded();
        return File.ReadAllBytes(folder.PathOf("run.bdf"));
    });

    private readonly TempFolder _folder = new();
    private DateTimeOffset _now = new(2026, 3, 4, 9, 0, 0, TimeSpan.Zero);

    public SmallLibrary()
    {
        Library = Library.Open(_folder.Root, TextWriter.Null);
        Study = Library.Freeze("zero-back", "0-back", ZeroBack);
    }

    public Library Library { get; }

    public StudyEntry Study { get; }

    public Protocol ZeroBack => Library.Protocols["zero-back"];

    public Roster Roster => new(Library);

    public string Root => _folder.Root;

    public RecordingEntry AddRun(string code, string? group = null, Func<RecordingEntry, RecordingEntry>? change = null)
    {
        _now = _now.AddMinutes(1);
        var run = new RecordingEntry(Names.Fresh(_now), _now, Origin.Headset, Study.Protocol, Study.Title, ["nontarget", "target"], code)
        {
            Study = Study.Id,
            Group = group,
            Completion = Completion.Complete,
            HasEveryClass = true,
        };
        run = change?.Invoke(run) ?? run;
        File.WriteAllBytes(Library.Recordings.FileOf(run.Id), Signal.Value);
        Library.Recordings.Save(run);
        return run;
    }

    /// <summary>A model as if it had been trained on these runs, with a report that names their people.</summary>
    public ModelEntry AddModel(params RecordingEntry[] runs)
    {
        var dataset = new Dataset("", runs, []);
        ModelEntry model = new ModelStore(Library).Upload(dataset.Title, Examples.ModelBytes(firstClass: runs[0].Id)) with
        {
            Cohort = dataset.Cohort,
            Source = dataset.Source,
            Study = Study.Id,
            Recordings = [.. dataset.Included],
            HasReport = true,
        };
        File.WriteAllText(Library.Models.ReportOf(model.Id), string.Join(' ', model.Source.Participants));
        Library.Models.Save(model);
        return model;
    }

    /// <summary>Makes a run a screening session that resembles the patients.</summary>
    public RecordingEntry AddResult(RecordingEntry run, ModelEntry model)
    {
        var screening = JsonElement.Parse("""{"outcome":"patient","positive":"patient","score":0.96,"low":0.9,"high":0.99}""");
        Library.Recordings.Save(new ScreeningRules(Library).Conclude(run, model, screening));
        return Library.Recordings[run.Id];
    }

    public byte[] Export()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            new StudyExport(Library, Study, zip).Write();
        }

        return bytes.ToArray();
    }

    public ImportOutcome Import(byte[] archive, PoolingAnswers? answers = null)
    {
        using WorkFolder work = Library.NewWorkFolder();
        File.WriteAllBytes(work.PathOf("archive.zip"), archive);
        return new StudyImport(Library, work).Run(work.PathOf("archive.zip"), answers ?? new());
    }

    /// <summary>Every file's name and digest.</summary>
    public string[] Snapshot() =>
        [.. Files().Select(path => $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}").Order()];

    public IEnumerable<string> Files() =>
        Directory.GetFiles(Root, "*", SearchOption.AllDirectories).Where(path => Path.GetFileName(path) != "console.lock");

    public void Dispose()
    {
        Library.Dispose();
        _folder.Dispose();
    }
}
