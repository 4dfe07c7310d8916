using System.Security.Cryptography;
using System.Text;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Signals;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Imports;

/// <summary>Adds recordings from elsewhere. The trainer converts each, so that a huge file cannot take the console's memory.</summary>
/// <param name="library">Where they go.</param>
/// <param name="files">Where they are.</param>
/// <param name="study">The title of their study.</param>
/// <param name="stop">Completes when it should give up.</param>
internal sealed class RecordingImport(Library library, SentFiles files, string study, Task stop)
{
    private const string Converted = "converted.bdf", Untitled = "Imported recordings";

    /// <summary>A study's id has room for this much after "imported-". A longer title is known by its digest.</summary>
    private const int MaxSlugLength = 18;

    /// <summary>Where the samples of a header lie, under its own name.</summary>
    private static readonly string[] Headers = [".vhdr", ".ahdr", ".set"], Samples = [".eeg", ".dat", ".fdt"];

    private readonly Roster _roster = new(library);

    /// <summary>Gives the row with its recording's id, or with the reason why there is none.</summary>
    public async Task<ImportRow> AddAsync(ImportRow asked)
    {
        ImportRow row = asked with { Needs = [], Problem = null, WasErased = false, Recording = null, Warnings = [] };
        try
        {
            return await ConvertAsync(row);
        }
        catch (Exception failure) when (failure is InputException or RefusalException)
        {
            return row with { Problem = failure.Message };
        }
        finally
        {
            File.Delete(files.Work.PathOf(Converted));
        }
    }

    private static string[] IdsOf(string digest) => [IdOf(digest, Origin.Imported), IdOf(digest, Origin.Synthetic)];

    private static string IdOf(string digest, Origin origin) => RecordingEntry.Labelled(RecordingEntry.ImportPrefix + digest, origin);

    private static string? ListItem(string text, string subject) => text.Trim().ToLowerInvariant() switch
    {
        "" => null,
        var name when Names.IsListItem(name) && char.IsLetterOrDigit(name[0]) => name,
        _ => throw new InputException(subject, "is not a plain name", "Begin with a letter or digit, and use no comma or equals sign."),
    };

    /// <summary>Like <see cref="AddAsync"/>, but a row whose own cells are wrong is thrown back.</summary>
    public async Task<ImportRow> ConvertAsync(ImportRow row)
    {
        if (!File.Exists(files.PathOf(row.File)))
        {
            return row with { Problem = "It was not sent. Add it, or leave it out." };
        }

        string code = Names.Participant(row.Participant.Normalize());
        var details = new Correction { Age = row.Age, Sex = row.Sex, Site = row.Site, Consent = row.Consent };
        PersonNote note = details.ApplyTo(PersonNote.Empty(code));
        string? group = Names.Group(row.Group.Normalize());
        string? label = ListItem(row.Label, "Label");
        string? session = ListItem(row.Session, "Session");

        // A file that is taken back after an erasure gets a new id, or pooling would erase it again.
        var erased = new ErasedIds(library.Erasures.All);
        string first = await DigestAsync(row), digest = first;
        while (IdsOf(digest).Any(erased.Contains))
        {
            digest = Names.Digest(digest);
        }

        CheckIsNew(digest);
        if (digest != first && !row.Readmit)
        {
            return row with { Problem = "It is a recording of someone who has been erased.", WasErased = true };
        }

        library.CheckRoom(new FileInfo(files.PathOf(row.File)).Length);
        string[] arguments = ["convert", SentFiles.Argument(row.File), $"../{Converted}", .. Options(row), "--json"];
        ChildExit exit = await files.RunTrainerAsync(arguments, stop);
        if (exit.Code != 0)
        {
            ImportNeed[] needs = [.. exit.Json?.Items("needs").Select(ImportNeed.Read) ?? []];
            return row with { Problem = SentFiles.Plain(exit.Reason), Needs = needs };
        }

        RecordingEntry entry = Describe(row, digest, code) with { Group = group, Label = label, Session = session };
        string[] warnings = [.. exit.Result().Items("warnings").Select(warning => SentFiles.Plain(warning.ToString()))];
        return library.Edit(() =>
        {
            CheckIsNew(digest);
            _roster.CheckGroup(code, group, entry.Origin);
            library.Recordings.Save(entry with { Study = library.Freeze(entry.Protocol, entry.Title, null).Id });
            files.Work.Keep(Converted, library.Recordings.FileOf(entry.Id));
            return row with { Recording = entry.Id, Warnings = [.. warnings, .. KeepDetails(note)] };
        });
    }

    /// <summary>A copy could be both trained and tested on.</summary>
    private void CheckIsNew(string digest)
    {
        if (IdsOf(digest).Select(library.Recordings.Find).OfType<RecordingEntry>().FirstOrDefault() is { } twin)
        {
            string name = twin.FileName is null ? "" : $" as {twin.FileName}";
            throw RefusalException.Conflict($"That file is in the library already{name}, under {twin.Participant}.");
        }
    }

    /// <summary>Fills in what the roster lacks, and tells where it says otherwise.</summary>
    private IEnumerable<string> KeepDetails(PersonNote given)
    {
        PersonNote known = Detail.Fill(library.NoteOf(given.Participant), given);
        _roster.Keep(known);
        return Detail.All.Where(detail => detail.Read(given) != "" && detail.Read(given) != detail.Read(known)).Select(detail =>
            $"{given.Participant}'s {detail.Name} stays '{detail.Read(known)}', as the roster has it, and not '{detail.Read(given)}'.");
    }

    /// <summary>Of the file, of any that holds its samples, and of which part of it is read.</summary>
    private async Task<string> DigestAsync(ImportRow row)
    {
        bool IsSamples(string file) => Samples.Contains(Path.GetExtension(file).ToLowerInvariant())
            && Path.ChangeExtension(file, null).Equals(Path.ChangeExtension(row.File, null), StringComparison.OrdinalIgnoreCase);
        bool isHeader = Headers.Contains(Path.GetExtension(row.File).ToLowerInvariant());
        string[] parts = isHeader ? [row.File, .. files.All.Where(IsSamples)] : [row.File];
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[64 << 10];
        foreach (string part in parts)
        {
            await using FileStream file = File.OpenRead(files.PathOf(part));
            while (await file.ReadAsync(buffer) is > 0 and int count)
            {
                hash.AppendData(buffer, 0, count);
            }
        }

        hash.AppendData(Encoding.UTF8.GetBytes(row.Part));
        return Convert.ToHexStringLower(hash.GetHashAndReset())[..Names.DigestLength];
    }

    /// <summary>Each is one word, so that no value can be taken for another option; and none can name a file that was not sent.</summary>
    private IEnumerable<string> Options(ImportRow row) =>
        row.Options.Where(option => !string.IsNullOrWhiteSpace(option.Value)).Select(option => $"--{option.Key}=" + option.Key switch
        {
            ImportRow.EventsFile or ImportRow.ChannelNames when files.All.Contains(option.Value) => SentFiles.Argument(option.Value),
            ImportRow.EventsFile => throw new InputException(Names.Title(option.Value, "The events"), "was not sent", "Add it."),
            ImportRow.ChannelNames or "pick" or "axes" => Names.Electrodes(option.Value.Split([',', '|'], StringSplitOptions.TrimEntries)),
            _ when ImportRow.OptionNames.Contains(option.Key) => Names.Title(option.Value, ""),
            _ => throw new InputException(
                Names.Title(option.Key, "An option"), "is unknown", $"Use {string.Join(", ", ImportRow.OptionNames)}."),
        });

    private RecordingEntry Describe(ImportRow row, string digest, string participant)
    {
        string title = Names.Title(string.Join(": ", new[] { study.Trim(), row.Task.Trim() }.Where(part => part != "")), Untitled);
        bool isTelling = Ascii.IsValid(title) && Names.Slug(title).Length <= MaxSlugLength;
        string protocol = RecordingEntry.ImportPrefix + (isTelling ? Names.Slug(title) : Names.Digest(title.ToLowerInvariant()));

        string path = files.Work.PathOf(Converted);
        using Recording recording = RecordingFile.Open(path);
        Origin origin = recording.IsSynthetic ? Origin.Synthetic : Origin.Imported;
        string[] classes = RecordingView.Classes(recording.Events.Select(marker => marker.Label));
        DateTimeOffset now = library.Clock.Now;

        // EDF writes 1985 for a date that is not known.
        DateTimeOffset? made = recording.StartTime is { Year: > 1985 } start
            ? new DateTimeOffset(DateTime.SpecifyKind(start, DateTimeKind.Unspecified), now.Offset)
            : null;
        return new RecordingEntry(IdOf(digest, origin), made ?? now, origin, protocol, title, classes, participant)
        {
            FileName = row.File,
            DateIsUnknown = made is null,
            Completion = Completion.Complete,
            HasEveryClass = classes.Length > 1,
            Trials = recording.Events.Count(marker => RecordingView.IsMarker(marker.Label)),
            Seconds = recording.Seconds,
            LostSamples = Math.Max(0, (long)Math.Round(recording.Seconds * recording.Rate) - recording.Samples),
            Bytes = new FileInfo(path).Length,
        };
    }
}
