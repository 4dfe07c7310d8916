using Edge.Core.Memory;
using Edge.Core.Windows;
using Edge.Recordings;

namespace Edge.Training.Windows;

/// <summary>
/// Runs one recording through the device's signal path, and keeps the windows that have a class. Overlapping windows share their samples.
/// </summary>
internal sealed class RecordingCutter(Survey.Entry entry, int index, FrontEnd frontEnd, Labelling labelling)
{
    private readonly List<float> _samples = [];
    private readonly List<(Trial Trial, string Class, int Offset)> _kept = [];
    private readonly (double Start, double End, string Class)[] _blocks = labelling.LabelsBlocks ? labelling.Blocks(entry) : [];
    private readonly bool _isCutIntoTrials = labelling.IsCutIntoTrials;
    private double _lastTime = double.NegativeInfinity;
    private int _stretch;

    /// <summary>Epochs that ran into a gap or past an end of the recording.</summary>
    public int Incomplete { get; private set; }

    /// <inheritdoc cref="SourceRecording.MissedClasses"/>
    public List<string> MissedClasses { get; } = [];

    public (Trial Trial, string Class, ReadOnlyMemory<float> Samples)[] Cut()
    {
        using Recording recording = entry.Listed.Open();
        RecordingPlayer.Play(
            recording,
            new WindowStream(frontEnd, entry.Listed.Name, RecordingPlayer.Inputs(recording), recording.Rate, new MemoryPlan(), Keep));
        float[] samples = [.. _samples];
        return [.. _kept.Select(kept => (kept.Trial, kept.Class, new ReadOnlyMemory<float>(samples, kept.Offset, frontEnd.Window.Length)))];
    }

    private void Keep(Window window)
    {
        (string? label, int block) = LabelOf(window);
        if (window.Samples.IsEmpty)
        {
            // Between trials that were cut before they were stored, nothing was due.
            if (label is not null && (window.Event is not null || !_isCutIntoTrials))
            {
                MissedClasses.Add(label);
            }

            _stretch++;
            Incomplete += window.Event is null ? 0 : 1;
            return;
        }

        if (label is null)
        {
            return;
        }

        bool follows = window.Event is null && frontEnd.Hop < frontEnd.Length && frontEnd.Recentre is null
            && Math.Abs(((window.Time - _lastTime) * frontEnd.Rate) - frontEnd.Hop) < 0.01;
        _samples.AddRange(follows ? window.Samples[^(frontEnd.Hop * frontEnd.Window.Columns)..] : window.Samples);
        _lastTime = window.Time;
        var trial = new Trial(
            0, entry.Listed.Subject, entry.Listed.Session, entry.Listed.Run, index, block, _stretch,
            window.Event is null ? window.Time : window.EventTime, window.Fault.Fault)
        {
            Quality = frontEnd.Epochs is { Average: > 1 } ? [] : window.Quality.ToArray(),
            Signature = window.Signature.ToArray(),
        };
        _kept.Add((trial, label, _samples.Count - window.Samples.Length));
    }

    private (string? Class, int Block) LabelOf(Window window)
    {
        if (window.Event is not null)
        {
            return (labelling.ClassOf(entry, window.Event), _kept.Count);
        }

        return labelling.LabelsBlocks ? BlockOf(window.Time) : (entry.Listed.Label, 0);
    }

    private (string? Class, int Block) BlockOf(double end)
    {
        double slack = 0.5 / frontEnd.Rate, start = end - (frontEnd.Length / frontEnd.Rate);
        int block = Array.FindLastIndex(_blocks, block => block.Start <= start + slack && end <= block.End + slack);
        return (block < 0 ? null : _blocks[block].Class, block);
    }
}
