using System.IO.Compression;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;
using Edge.Recordings.Reading;

namespace Edge.Console.Archives;

/// <summary>Reads a study's archive, and trusts none of it. No name in it ever becomes a path on this machine.</summary>
internal sealed class ArchiveReader
{
    private const int MaxIndexBytes = 32 << 20;
    private const string Subject = "The archive", ExportAgain = "Export the study again, and import the .zip file as it is.";
    private const string NotAStudy = "For a zip of recordings, use Import recordings.";

    private readonly ZipArchive _zip;
    private readonly string _folder;

    public ArchiveReader(ZipArchive zip, long packedBytes)
    {
        _zip = zip;
        ZipLimits.CheckSize(zip, packedBytes, Subject);
        string? index =
            zip.Entries.Select(entry => entry.FullName).FirstOrDefault(name => name.EndsWith(ArchiveIndex.Path, StringComparison.Ordinal));
        _folder = index?[..^ArchiveIndex.Path.Length] ?? "";
        if (zip.Entries.FirstOrDefault(entry => !IsInside(entry.FullName)) is { } stray)
        {
            throw new InputException(Subject, $"has a path outside its folder ({Names.Title(stray.FullName, "?")})", ExportAgain);
        }

        Index = index is null ? throw new InputException(Subject, "is not a study that Edge exported", NotAStudy) : ReadIndex();
    }

    public ArchiveIndex Index { get; }

    public static InputException Damaged(string why, Exception? inner = null) =>
        new(Subject, $"is cut short or damaged ({why})", ExportAgain, inner);

    public long SizeOf(string path) => Entry(path).Length;

    public void Extract(string path, string destination, long maxBytes = ZipLimits.MaxBytes)
    {
        using FileStream file = File.Create(destination);
        Copy(path, file, maxBytes);
    }

    private static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw Damaged($"{what} is not as Edge writes it");
        }
    }

    private static bool HasNoNull<T>(params IEnumerable<T>[] lists) => lists.All(list => list.All(item => item is not null));

    private static void Check(RecordingEntry run, StudyEntry study)
    {
        Require(Names.IsIdentifier(run.Id) && run.Study == study.Id && run.Protocol == study.Protocol, "a recording's name");
        Require(run.Participant == Names.Participant(run.Participant) && run.Group == Names.Group(run.Group), "a code or group");
        Require(Enum.IsDefined(run.Origin) && run.Completion is Completion.Complete or Completion.Interrupted, "a recording's state");
        Require(run.Classes.All(Names.IsListItem) && HasNoNull(run.Problems), "a recording's description");
        Require(run.Sheet is null || HasNoNull(run.Sheet.Reasons, run.Sheet.Warnings, run.Sheet.Outdated), "a result");
        Require(new[] { run.Label, run.Session }.All(name => name is null || Names.IsListItem(name)), "a label");
        Require(run.Screening is null or { ValueKind: JsonValueKind.Object } && (run.Screening is null) == (run.Sheet is null), "a result");
    }

    private static void Check(ModelEntry model, StudyEntry study)
    {
        Require(Names.IsIdentifier(model.Id) && model.Study == study.Id, "a model's name");
        Require(HasNoNull(model.Classes, model.Channels, model.Triggers, model.Recordings, model.Warnings), "a model's description");
        Require(HasNoNull(model.Tests) && model.HeldOut is null or { ValueKind: JsonValueKind.Object }, "a model's score");
        Require(model.Source?.Participants.All(code => code == Names.Participant(code)) != false, "a code");
    }

    private bool IsInside(string name)
    {
        bool isPlain = !name.StartsWith('/') && !name.Contains('\\') && !name.Contains(':') && !name.Split('/').Contains("..");

        // macOS adds this folder to whatever it zips.
        return isPlain && (name.StartsWith(_folder, StringComparison.Ordinal) || name.StartsWith("__MACOSX/", StringComparison.Ordinal));
    }

    private ArchiveIndex ReadIndex()
    {
        using var text = new MemoryStream();
        Copy(ArchiveIndex.Path, text, MaxIndexBytes);
        try
        {
            var json = JsonElement.Parse(text.ToArray());
            if (json.NumberOf("format") > ArchiveIndex.CurrentFormat)
            {
                throw new InputException(Subject, "was made by a newer Edge", "Update this one.");
            }

            ArchiveIndex index = json.Deserialize(ArchiveJson.Default.ArchiveIndex) ?? throw new JsonException();
            Check(index);
            return index;
        }
        catch (JsonException failure)
        {
            throw Damaged("study.json cannot be read", failure);
        }
    }

    private void Check(ArchiveIndex index)
    {
        StudyEntry study = index.Study;
        if (study.Frozen is not null)
        {
            ProtocolFile.Check(study.Frozen, "The archive's protocol");
        }

        Require(Names.IsIdentifier(study.Protocol) && study.Id == StudyEntry.IdOf(study.Protocol, study.Frozen), "the study's name");
        Require(HasNoNull<object>(index.Recordings, index.Models, index.Notes, index.Erasures), "a list");
        Require(index.Erasures.All(erasure => Names.IsIdentifier(erasure.Id) && erasure.Digests.All(Names.IsIdentifier)), "an erasure");
        index.Recordings.ToList().ForEach(recording => Check(recording.Entry, study));
        index.Models.ToList().ForEach(model => Check(model.Entry, study));
        Require(index.Notes.All(note => note.Participant == Names.Participant(note.Participant)), "a note");

        // Reading each detail again refuses one that is not possible.
        index.Notes.ToList().ForEach(note => Detail.Fill(PersonNote.Empty(note.Participant), note));

        // A file that is named twice would unpack to more than the archive was measured at.
        string[] ids = [.. index.Recordings.Select(run => run.Entry.Id), .. index.Models.Select(model => model.Entry.Id)];
        string?[] paths =
        [
            .. index.Recordings.SelectMany(run => (string?[])[run.File, run.Report]),
            .. index.Models.SelectMany(model => (string?[])[model.File, model.Report]),
        ];
        ZipArchiveEntry[] files = [.. paths.OfType<string>().Select(Entry)];
        Require(ids.Distinct().Count() == ids.Length && files.Distinct().Count() == files.Length, "the list of files");
    }

    private ZipArchiveEntry Entry(string path) =>
        _zip.GetEntry(_folder + path) ?? throw Damaged($"{Names.Title(path, "a file")} is missing");

    private void Copy(string path, Stream destination, long maxBytes)
    {
        ZipArchiveEntry entry = Entry(path);
        if (entry.Length > maxBytes)
        {
            throw new InputException(Subject, $"has a file that is too large ({Names.Title(entry.Name, "?")})", ExportAgain);
        }

        if (!ZipFiles.TryCopy(entry, destination))
        {
            throw Damaged($"{Names.Title(entry.Name, "a file")} fails its checksum");
        }
    }
}
