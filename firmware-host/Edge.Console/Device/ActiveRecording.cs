using System.Text.Json;
using Edge.Console.Feed;
using Edge.Console.Protocols;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>
/// A recording in progress. The host writes the file and the console keeps its notes, so the page that presents the stimuli
/// holds nothing that could be lost.
/// </summary>
internal sealed class ActiveRecording(RecordingEntry entry, Protocol protocol, Subscriber presenter, Shelf<RecordingEntry> shelf, string[] source)
    : Activity(Record, [.. source, "-o", shelf.FileOf(entry.Id), "--seconds", $"{ProtocolFile.MaxSessionSeconds + SpareSeconds}"])
{
    private const int SpareSeconds = 600, MaxMarkers = 100_000;

    private readonly Lock _gate = new();
    private readonly Scorecard _scorecard = new();
    private readonly HashSet<string> _seen = [];
    private int _markers, _trials;
    private double _seconds;
    private long _lostSamples;
    private Timing? _timing;

    public string Id => entry.Id;

    public Subscriber Presenter => presenter;

    /// <summary>
    /// Lists the recording before its first sample, and ends it if its presenter goes: labels would be untrue from then on.
    /// </summary>
    public void Open()
    {
        shelf.Save(entry);
        presenter.Gone.ContinueWith(_ => Stop(), TaskScheduler.Default);
    }

    public void Note(Marker marker)
    {
        lock (_gate)
        {
            if (++_markers > MaxMarkers)
            {
                Stop();
            }
            else if (entry.Classes.Contains(marker.Label))
            {
                _trials++;
                _seen.Add(marker.Label);
            }

            _scorecard.Add(marker.Label, marker.At);
        }
    }

    public override void Observe(string type, JsonElement line)
    {
        if (type == "quality")
        {
            _seconds = line.GetProperty("time").GetDouble();
        }

        if (type is "quality" or "summary")
        {
            _lostSamples = line.GetProperty("lostSamples").GetInt64();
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
        var file = new FileInfo(shelf.FileOf(Id));
        if (!file.Exists)
        {
            shelf.Delete(Id);
            return;
        }

        lock (_gate)
        {
            shelf.Save(entry with
            {
                Completion = cleanly && _timing is not null ? Completion.Complete : Completion.Interrupted,
                HasEveryClass = _seen.Count == entry.Classes.Count,
                Trials = _trials,
                Seconds = _seconds,
                LostSamples = _lostSamples,
                Bytes = file.Length,
                Performance = protocol.Kind == ProtocolKind.NBack ? _scorecard.Result : null,
                Timing = _timing,
            });
        }
    }
}
