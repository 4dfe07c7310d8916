using System.Text.Json;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>
/// A recording in progress. The host writes the file and the console keeps its notes, so the page that presents the stimuli
/// holds nothing that could be lost.
/// </summary>
/// <param name="entry">Its notes at the start.</param>
/// <param name="presentation">Null for a free recording, which goes on until it is stopped and takes anyone's markers.</param>
/// <param name="library">Where it goes.</param>
/// <param name="source">The host's options.</param>
internal sealed class ActiveRecording(RecordingEntry entry, Presentation? presentation, Library library, string[] source)
    : Activity(Record, [.. source, "-o", library.Recordings.FileOf(entry.Id), "--seconds", $"{MaxSeconds(presentation)}"])
{
    private const int SpareSeconds = 600, MaxFreeSeconds = 12 * 3600, MaxMarkers = 100_000;

    private readonly Lock _gate = new();
    private readonly RunNotes _notes = new(entry, presentation?.Protocol.Kind);
    private int _markers;
    private Timing? _timing;

    public string Id => entry.Id;

    public string Participant => entry.Participant;

    public Subscriber? Presenter => presentation?.Presenter;

    /// <summary>
    /// Lists the recording before its first sample, and ends it if its presenter goes: labels would be untrue from then on.
    /// </summary>
    public void Open()
    {
        library.Recordings.Save(entry);
        Presenter?.Gone.ContinueWith(_ => Stop(), TaskScheduler.Default);
    }

    /// <summary>Takes a marker that a client of the feed sent.</summary>
    public void Note(Marker marker)
    {
        lock (_gate)
        {
            if (++_markers > MaxMarkers)
            {
                Stop();
            }
            else if (presentation is not null)
            {
                _notes.AddMarker(marker.Label, marker.At);
            }
        }
    }

    public override void Observe(string type, JsonElement line)
    {
        lock (_gate)
        {
            switch (type)
            {
                case "start":
                    _notes.Rate = line.NumberOf("rate") ?? 0;
                    break;
                case "quality":
                    _notes.Seconds = line.GetProperty("time").GetDouble();
                    _notes.Judge.Add(line);
                    break;
                case "marker" when presentation is null:
                    // The host's lines also hold the markers of a trigger pin or another program.
                    _notes.AddMarker(line.TextOf("label") ?? "", line.NumberOf("time") ?? 0);
                    break;
            }

            _notes.LostSamples = (long?)line.NumberOf("lostSamples") ?? _notes.LostSamples;
        }
    }

    /// <summary>The presenter has shown the last trial.</summary>
    public void Finish(Timing timing)
    {
        _timing = timing;
        Stop();
    }

    /// <summary>The host has gone. Whatever it wrote is kept.</summary>
    public void Close(bool cleanly)
    {
        var file = new FileInfo(library.Recordings.FileOf(Id));
        if (!file.Exists)
        {
            library.Recordings.Delete(Id);
            return;
        }

        bool isComplete = cleanly && (presentation is null || _timing is not null);
        RecordingEntry notes;
        lock (_gate)
        {
            notes = _notes.Result(isComplete ? Completion.Complete : Completion.Interrupted);
        }

        library.Recordings.Save(notes with { Bytes = file.Length, Timing = _timing });
    }

    private static int MaxSeconds(Presentation? presentation) =>
        presentation is null ? MaxFreeSeconds : ProtocolFile.MaxSessionSeconds + SpareSeconds;
}

/// <summary>A protocol, and the client of the feed that presents it.</summary>
internal sealed record Presentation(Protocol Protocol, Subscriber Presenter);
