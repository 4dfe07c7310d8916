using Edge.Console.Protocols;
using Edge.Console.Signals;
using Edge.Console.Storage;

namespace Edge.Console.Device;

/// <summary>What is gathered about a run, as it is recorded or afterwards from its file, and the notes that follow from that.</summary>
/// <param name="entry">Its notes at the start.</param>
/// <param name="kind">Its protocol's; null for a free recording, whose markers are its classes.</param>
internal sealed class RunNotes(RecordingEntry entry, ProtocolKind? kind)
{
    private readonly Scorecard _scorecard = new();
    private readonly HashSet<string> _labels = [];
    private int _trials;

    public RunJudge Judge { get; } = new();

    public double Rate { get; set; }

    public double Seconds { get; set; }

    public long LostSamples { get; set; }

    public void AddMarker(string label, double time)
    {
        if (kind is null ? RecordingView.IsMarker(label) : entry.Classes.Contains(label))
        {
            _trials++;
            _labels.Add(label);
        }

        _scorecard.Add(label, time);
    }

    public RecordingEntry Result(Completion completion)
    {
        IReadOnlyList<string> classes = kind is null ? RecordingView.Classes(_labels) : entry.Classes;
        Performance? performance = kind == ProtocolKind.NBack ? _scorecard.Result : null;
        SignalVerdict signal = Judge.Verdict(Seconds > 0 ? LostSamples / (Seconds * Rate) : 0);
        return entry with
        {
            Classes = classes,
            Completion = completion,
            HasEveryClass = (classes.Count > 1 || kind == ProtocolKind.Rest) && classes.All(_labels.Contains),
            Problems = performance?.WhyNotDone() is { } notDone ? [.. signal.Problems, notDone] : signal.Problems,
            Excluded = entry.Excluded || (signal.IsBad && entry.Model is null),
            Trials = _trials,
            Seconds = Seconds,
            LostSamples = LostSamples,
            Performance = performance,
        };
    }
}
