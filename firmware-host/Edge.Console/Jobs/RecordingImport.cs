using System.Globalization;
using System.Security.Cryptography;
using Edge.Console.Children;
using Edge.Console.Input;
using Edge.Console.Signals;
using Edge.Console.Storage;
using Edge.Recordings;
using Edge.Recordings.Formats;

namespace Edge.Console.Jobs;

/// <summary>Whose recording a file is, and what the file may not state.</summary>
internal sealed record ImportRequest(string? Name, string? Participant, double? Rate, string? Channels, string? Unit);

/// <summary>Adds a recording from elsewhere. The trainer converts it, so that a huge file cannot take the console's memory.</summary>
internal sealed class RecordingImport(Library library, Task shutdown)
{
    public const long MaxBytes = 1L << 30;

    private const string Protocol = "imported", Title = "Imported recording", Converted = "converted.bdf";

    /// <summary>The upload's name in its work folder. Its own name may hold a person's, so only the extension is kept.</summary>
    public static string FileName(ImportRequest request) =>
        Path.GetExtension(request.Name ?? "").TrimStart('.').ToLowerInvariant() is var extension && Names.IsIdentifier(extension)
            ? $"upload.{extension}"
            : "upload";

    public async Task<RecordingEntry> AddAsync(WorkFolder work, ImportRequest request)
    {
        string participant = Names.Participant(request.Participant);
        string upload = FileName(request);
        string digest = await DigestAsync(work.PathOf(upload));
        var trainer =
            new ChildProcess(Sibling.Trainer, ["convert", upload, Converted, .. Options(request)]) { WorkingDirectory = work.Root };
        if (await trainer.RunAsync(shutdown) is { Code: not 0 } exit)
        {
            throw RefusalException.Conflict(
                exit.Reason.Replace($"{upload}:", $"{Names.Title(request.Name, "The file")}:", StringComparison.Ordinal));
        }

        RecordingEntry entry = Describe(work.PathOf(Converted), digest, participant);
        return library.Edit(() =>
        {
            // A copy could be both trained and tested on.
            if (library.Recordings.Find(entry.Id) is { } twin)
            {
                throw RefusalException.Conflict($"That file is in the library already, under {twin.Participant}.");
            }

            RecordingEntry added = entry with { Study = library.Freeze(Protocol, Title, null).Id };
            library.Recordings.Save(added);
            work.Keep(Converted, library.Recordings.FileOf(added.Id));
            return added;
        });
    }

    private static async Task<string> DigestAsync(string path)
    {
        await using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(file))[..Names.DigestLength];
    }

    private static IEnumerable<string> Options(ImportRequest request)
    {
        if (request.Rate is { } rate)
        {
            yield return string.Create(CultureInfo.InvariantCulture, $"--rate={rate}");
        }

        if (!string.IsNullOrWhiteSpace(request.Unit))
        {
            yield return $"--unit={Names.Title(request.Unit, "")}";
        }

        if (!string.IsNullOrWhiteSpace(request.Channels))
        {
            yield return $"--channel-names={Names.Electrodes(request.Channels.Split(',', StringSplitOptions.TrimEntries))}";
        }
    }

    private RecordingEntry Describe(string path, string digest, string participant)
    {
        using Recording recording = RecordingFile.Open(path);
        Origin origin = recording.IsSynthetic ? Origin.Synthetic : Origin.Imported;
        string id = RecordingEntry.Labelled($"{Protocol}-{digest}", origin);
        string[] classes = RecordingView.Classes(recording.Events.Select(marker => marker.Label));
        DateTimeOffset now = library.Clock.Now;

        // EDF writes 1985 for a date that is not known.
        DateTimeOffset made = recording.StartTime is { Year: > 1985 } start
            ? new DateTimeOffset(DateTime.SpecifyKind(start, DateTimeKind.Unspecified), now.Offset)
            : now;
        return new RecordingEntry(id, made, origin, Protocol, Title, classes, participant)
        {
            Completion = Completion.Complete,
            HasEveryClass = classes.Length > 1,
            Trials = recording.Events.Count(marker => RecordingView.IsMarker(marker.Label)),
            Seconds = recording.Seconds,
            LostSamples = Math.Max(0, (long)Math.Round(recording.Seconds * recording.Rate) - recording.Samples),
            Bytes = new FileInfo(path).Length,
        };
    }
}
