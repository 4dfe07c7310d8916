using Edge.Core.Memory;
using Edge.Core.Windows;
using Edge.Recordings;

namespace Edge.Training.Windows;

/// <summary>Takes a window, with the name of its class. The samples are valid only during the call.</summary>
internal delegate void LabelledWindowHandler(Trial trial, string label, ReadOnlySpan<float> samples);

/// <summary>Runs one recording through the device's signal path, and hands on the windows that have a class.</summary>
internal sealed class RecordingCutter(Survey.Entry entry, int index, FrontEnd frontEnd, Labelling labelling, LabelledWindowHandler deliver)
{
    private readonly (double Start, double End, string Class)[] _blocks = labelling.LabelsBlocks ? labelling.Blocks(entry) : [];
    private readonly bool _isCutIntoTrials = labelling.IsCutIntoTrials;
    private readonly (double Start, double End)[] _rejected = CueTiming.Rejected(entry);
    private int _stretch, _delivered;

    /// <summary>Epochs that ran into a gap or past an end of the recording.</summary>
    public int Incomplete { get; private set; }

    /// <inheritdoc cref="SourceRecording.MissedClasses"/>
    public List<string> MissedClasses { get; } = [];

    /// <summary>About how many windows of a recording have a class.</summary>
    public static double Expected(Survey.Entry entry, FrontEnd frontEnd, Labelling labelling)
    {
        if (frontEnd.Epochs is not null)
        {
            return entry.Events.Count(marker => labelling.ClassOf(entry, marker.Label) is not null) / (double)frontEnd.Epochs.Average;
        }

        double seconds = labelling.LabelsBlocks ? labelling.Blocks(entry).Sum(block => block.End - block.Start) : entry.Seconds;
        return Math.Min(seconds, entry.Seconds) * frontEnd.Rate / frontEnd.Hop;
    }

    public void Cut()
    {
        using Recording recording = entry.Listed.Open();
        RecordingPlayer.Play(
            recording,
            new WindowStream(frontEnd, entry.Listed.Name, RecordingPlayer.Inputs(recording), recording.Rate, new MemoryPlan(), Label));
    }

    private void Label(Window window)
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

        var trial = new Trial(
            0, entry.Listed.Subject, entry.Listed.Session, entry.Listed.Run, index, block, _stretch,
            window.Event is null ? window.Time : window.EventTime, window.Fault.Fault)
        {
            Quality = frontEnd.Epochs is { Average: > 1 } ? [] : window.Quality.ToArray(),
            Signature = window.Signature.ToArray(),
        };
        _delivered++;
        deliver(trial, label, window.Samples);
    }

    private (string? Class, int Block) LabelOf(Window window)
    {
        if (window.Event is not null)
        {
            double time = window.EventTime;
            bool isRejected = Array.Exists(_rejected, trial => time >= trial.Start && time < trial.End);
            return (isRejected ? null : labelling.ClassOf(entry, window.Event), _delivered);
        }

        return labelling.LabelsBlocks ? BlockOf(window.Time) : (entry.Listed.Label, 0);
    }

    private (string? Class, int Block) BlockOf(double end)
    {
        double seconds = frontEnd.Length / frontEnd.Rate, start = end - seconds, slack = 0.5 / frontEnd.Rate;

        // Windows come every hop, whenever the events do. So that a stretch as long as a window holds one, it gives by up to half a hop.
        if (labelling.Trial?.Seconds - seconds is double spare && spare > -slack)
        {
            slack = Math.Max(slack, ((frontEnd.Hop / frontEnd.Rate) - spare) / 2);
        }

        int block = Array.FindLastIndex(_blocks, block => block.Start <= start + slack && end <= block.End + slack);
        return (block < 0 ? null : _blocks[block].Class, block);
    }
}
