using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Edf;
using Edge.Recordings.Formats;

namespace Edge.Console.Archives;

/// <summary>
/// Writes a study as a zipped BIDS folder. Runs that are left out of training lie outside its subjects, where no tool trains on them.
/// </summary>
internal sealed class StudyExport(Library library, StudyEntry study, ZipArchive zip)
{
    private readonly List<ArchivedRecording> _recordings = [];

    public void Write()
    {
        RecordingEntry[] runs =
            [.. library.Recordings.All.Reverse().Where(run => run.Study == study.Id && run.Completion != Completion.Recording)];
        Dictionary<string, string> sessions = Sessions.Of(runs);
        Dictionary<string, string> sessionLabels = BidsSidecars.Labels(sessions.Values);
        Dictionary<string, string> labels = BidsSidecars.Labels(runs.Select(run => run.Participant));
        Table participants = Table.Tsv("participant_id", "code", "group", "note", "age", "sex", "site", "consent");
        List<PersonNote> notes = [];
        foreach (var person in runs.GroupBy(run => run.Participant))
        {
            string subject = $"sub-{labels[person.Key]}";
            PersonNote note = library.NoteOf(person.Key);
            if (!note.IsEmpty)
            {
                notes.Add(note);
            }

            int listed = person.GroupBy(run => $"ses-{sessionLabels[sessions[run.Id]]}").Sum(session => AddSession(subject, session));
            if (listed > 0)
            {
                string? group = person.FirstOrDefault(run => run.Group is not null)?.Group;
                participants.Add(subject, person.Key, group, note.Text, note.Age, note.Sex, note.Site, note.Consent);
            }
        }

        ArchivedModel[] models = [.. library.Models.All.Where(model => model.Study == study.Id).Select(AddModel)];
        var index = new ArchiveIndex(ArchiveIndex.CurrentFormat, study, _recordings, models, notes) { Erasures = library.Erasures.All };
        AddText("dataset_description.json", BidsSidecars.Description(study, runs.Any(run => run.Origin == Origin.Synthetic)));
        AddText("README", BidsSidecars.Readme(study));
        AddText("participants.tsv", participants.ToString());
        AddText("participants.json", BidsSidecars.ParticipantColumns());
        AddText($"task-{BidsSidecars.TaskLabel(study)}_events.json", BidsSidecars.EventColumns());
        AddText($"{ArchiveIndex.Folder}/results.csv", ResultsTable.Csv(library, study.Id));
        AddText(ArchiveIndex.Path, JsonSerializer.Serialize(index, ArchiveJson.Default.ArchiveIndex));
    }

    private static Action<Stream> Copy(string source) => destination =>
    {
        using FileStream file = File.OpenRead(source);
        file.CopyTo(destination);
    };

    /// <summary>Returns how many of the runs went into the subject's folder.</summary>
    private int AddSession(string subject, IGrouping<string, RecordingEntry> runs)
    {
        string session = runs.Key;
        Table scans = Table.Tsv("filename", "acq_time");
        int listed = 0;
        foreach (RecordingEntry run in runs)
        {
            bool lacksClasses = study.Frozen is not null && !run.HasEveryClass;
            using Recording? recording = (run.Excluded && run.Model is null) || lacksClasses ? null : TryOpen(run);
            if (recording is null)
            {
                AddRecording(run, $"{ArchiveIndex.Folder}/left-out/{run.Id}.bdf", Copy(library.Recordings.FileOf(run.Id)));
                continue;
            }

            listed++;
            string purpose = run.Model is null ? "" : "_acq-screening";
            string name = $"eeg/{subject}_{session}_task-{BidsSidecars.TaskLabel(study)}{purpose}_run-{listed}";
            string stem = $"{subject}/{session}/{name}";
            using var file = new ContinuousBdf(library.Recordings.FileOf(run.Id));
            AddRecording(run, $"{stem}_eeg.bdf", file.CopyTo);
            AddText($"{stem}_eeg.json", BidsSidecars.Eeg(study, run, recording, file));
            AddText($"{stem}_channels.tsv", BidsSidecars.Channels(recording));
            AddText($"{stem}_events.tsv", BidsSidecars.Events(run, recording, file, study.Frozen?.Kind == ProtocolKind.NBack));
            scans.Add($"{name}_eeg.bdf", run.DateIsUnknown ? null : run.Created.ToString("s", CultureInfo.InvariantCulture));
        }

        if (listed > 0)
        {
            AddText($"{subject}/{session}/{subject}_{session}_scans.tsv", scans.ToString());
        }

        return listed;
    }

    /// <summary>Null for a file that cannot be read, such as one that lost its power in the first half second.</summary>
    private Recording? TryOpen(RecordingEntry run)
    {
        try
        {
            return RecordingFile.Open(library.Recordings.FileOf(run.Id));
        }
        catch (InputException)
        {
            return null;
        }
    }

    private void AddRecording(RecordingEntry run, string path, Action<Stream> write)
    {
        AddFile(path, write);
        _recordings.Add(new ArchivedRecording(run, path, AddReport(library.Recordings.ReportOf(run.Id))));
    }

    private ArchivedModel AddModel(ModelEntry model)
    {
        string path = $"{ArchiveIndex.Folder}/models/{model.Id}.edge";
        AddFile(path, Copy(library.Models.FileOf(model.Id)));
        return new ArchivedModel(model, path, AddReport(library.Models.ReportOf(model.Id)));
    }

    private string? AddReport(string source)
    {
        if (!File.Exists(source))
        {
            return null;
        }

        string path = $"{ArchiveIndex.Folder}/reports/{Path.GetFileName(source)}";
        AddText(path, ServerPaths.Remove(File.ReadAllText(source)));
        return path;
    }

    /// <summary>EEG hardly compresses, and a Pi is slow at trying.</summary>
    private void AddFile(string path, Action<Stream> write)
    {
        using Stream entry = zip.CreateEntry($"{study.Id}/{path}", CompressionLevel.NoCompression).Open();
        write(entry);
    }

    private void AddText(string path, string text)
    {
        using var writer = new StreamWriter(zip.CreateEntry($"{study.Id}/{path}", CompressionLevel.Fastest).Open());
        writer.Write(text);
    }
}
