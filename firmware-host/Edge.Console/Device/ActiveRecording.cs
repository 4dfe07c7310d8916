using System.Text.Json;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Signals;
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
    private readonly Scorecard _scorecard = new();
    private readonly RunJudge _judge = new();
    private readonly HashSet<string> _labels = [];
    private int _markers;
    private int _trials;
    private double _rate;
    private double _seconds;
    private long _lostSamples;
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
            else if (entry.Classes.Contains(marker.Label))
            {
                CountTrial(marker.Label);
            }

            _scorecard.Add(marker.Label, marker.At);
        }
    }

    public override void Observe(string type, JsonElement line)
    {
        lock (_gate)
        {
            switch (type)
            {
                case "start":
                    _rate = line.NumberOf("rate") ?? 0;
                    break;
                case "quality":
                    _seconds = line.GetProperty("time").GetDouble();
                    _judge.Add(line);
                    break;
                case "marker" when presentation is null:
                    // The host's lines also hold the markers of a trigger pin or another program.
                    CountTrial(line.TextOf("label") ?? "");
                    break;
            }

            _lostSamples = (long?)line.NumberOf("lostSamples") ?? _lostSamples;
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

        library.Recordings.Save(Judged(cleanly) with { Bytes = file.Length });
    }

    private static int MaxSeconds(Presentation? presentation) =>
        presentation is null ? MaxFreeSeconds : ProtocolFile.MaxSessionSeconds + SpareSeconds;

    private void CountTrial(string label)
    {
        _trials++;
        _labels.Add(label);
    }

    private RecordingEntry Judged(bool cleanly)
    {
        lock (_gate)
        {
            bool isFree = presentation is null;
            IReadOnlyList<string> classes = isFree ? RecordingView.Classes(_labels) : entry.Classes;
            Performance? performance = presentation?.Protocol.Kind == ProtocolKind.NBack ? _scorecard.Result : null;
            SignalVerdict signal = _judge.Verdict(_seconds > 0 ? _lostSamples / (_seconds * _rate) : 0);
            return entry with
            {
                Classes = classes,
                Completion = cleanly && (isFree || _timing is not null) ? Completion.Complete : Completion.Interrupted,
                HasEveryClass = classes.Count > 1 && classes.All(_labels.Contains),
                Problems = performance?.WhyNotDone() is { } notDone ? [.. signal.Problems, notDone] : signal.Problems,
                Excluded = signal.IsBad && entry.Model is null,
                Trials = _trials,
                Seconds = _seconds,
                LostSamples = _lostSamples,
                Performance = performance,
                Timing = _timing,
            };
        }
    }
}

/// <summary>A protocol, and the client of the feed that presents it.</summary>
internal sealed record Presentation(Protocol Protocol, Subscriber Presenter);
