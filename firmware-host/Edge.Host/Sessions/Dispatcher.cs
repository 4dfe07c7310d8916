using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;
using Edge.Host.Contacts;
using Edge.Host.Inputs;
using Edge.Host.Models;
using Edge.Host.Outputs;
using Edge.Host.Reporting;
using Edge.Host.Scoring;
using Edge.Simulation.Sources;

namespace Edge.Host.Sessions;

/// <summary>
/// The one place that the stream passes through, so that decoder, recording and report all see the same frames, gaps and markers.
/// </summary>
internal sealed class Dispatcher
{
    private const long FurthestMarker = 60 * Clock.Second;
    private readonly SessionPlan _plan;
    private readonly Reporter _reporter;
    private readonly OutputSet _outputs;
    private readonly Recorder? _recorder;
    private readonly DecoderFeed _feed;
    private readonly ContactWatch _contacts;
    private readonly MarkerScript? _script;
    private readonly LatencyHistogram _latency = new();
    private readonly int _rate;
    private LoadedModel? _model;
    private (long Index, long Time) _newest;
    private long _position, _lastLoss = long.MinValue / 2, _nextQuality;
    private bool _isAligning, _isOnFrame;

    public Dispatcher(SessionPlan plan, LoadedModel? model, Reporter reporter, OutputSet outputs, Recorder? recorder)
    {
        (_plan, _model, _reporter, _outputs, _recorder, _rate) = (plan, model, reporter, outputs, recorder, plan.Rig.Board.Rate);
        _feed = new DecoderFeed(plan.Rig.Board) { Decoder = model?.Decoder };
        _contacts = new ContactWatch(plan.Rig.Board.Channels(), _rate, reporter);
        (_script, _nextQuality) = (plan.Rig.Signal?.NewScript(), _rate / 2);
    }

    public Summary Summary { get; } = new();

    public double Time => (double)_position / _rate;

    public void Take(in Reading reading)
    {
        DropUntil(reading.Index);
        if (reading.Kind == ReadingKind.Fault)
        {
            (string name, string message) = reading.Fault.Describe();
            _reporter.Fault((double)reading.Index / _rate, name, message);
            return;
        }

        _newest = (reading.Index, reading.Time);
        Advance(reading);
    }

    /// <summary>
    /// Places a marker from outside on the sample clock, by the chip's measured rate. A virtual clock has no link to the marker's, so there
    /// it lands on the next sample.
    /// </summary>
    public void Take(in TimedMarker marker, double measuredRate)
    {
        long offset = _plan.Rig.IsFast || _position == 0 ? 0 : marker.Time - _newest.Time;
        if (marker.Problem is not null || Math.Abs(offset) > FurthestMarker)
        {
            _reporter.Fault(
                Time,
                "marker-rejected",
                marker.Problem ?? "A marker's time is over a minute from now. Give at= in seconds of CLOCK_MONOTONIC.");
            return;
        }

        // A decoder cannot take a frame back, so a stretch cannot be called bad after the fact.
        long sample = _plan.Rig.IsFast ? _position : _newest.Index + (long)Math.Round(offset * measuredRate / Clock.Second);
        sample = Math.Max(sample, _model is not null && DamagedStretches.IsMarker(marker.Label.Text) ? _position : 0);
        long length = (long)Math.Round(marker.Seconds * measuredRate);
        _plan.Rig.Wearer?.Follow(new LiveMarker(marker.Label.Text, sample, length));
        if (_plan.Rig.Wearer is { ScriptYields: true })
        {
            _script?.Dispose();
        }

        Mark(marker.Label.Text, sample, length);
    }

    public void Take(Decision decision)
    {
        if (_isAligning)
        {
            return;
        }

        _outputs.Take(decision);
        double? latency = _isOnFrame && !_plan.Rig.IsFast ? (double)(SystemClock.Instance.Now - _newest.Time) / Clock.Millisecond : null;
        if (latency is double milliseconds)
        {
            _latency.Add(milliseconds);
        }

        Summary.Decisions++;
        Summary.Uncertain += decision.Status == DecisionStatus.Uncertain ? 1 : 0;
        Summary.BadSignal += decision.Status == DecisionStatus.BadSignal ? 1 : 0;
        _reporter.Decision(decision, _model!.Words, _outputs.Held, latency);
        _recorder?.Annotate(decision.Time, 0, "decision:", decision.Label ?? DecisionJson.Name(decision.Status));
        _plan.Accuracy?.Score(decision, _model.Model);
    }

    /// <summary>Hands the stream to a new model, whose times go on from the old one's.</summary>
    public void Replace(LoadedModel model)
    {
        _isAligning = true;
        model.Decoder.Skip(_position);
        (_isAligning, _model, _feed.Decoder) = (false, model, model.Decoder);
        _outputs.Release();
        Summary.Reloads++;
        _reporter.ModelChanged(Time, model.Model);
    }

    /// <summary>Ends the stream at the reader's last position.</summary>
    public void Finish(long end)
    {
        DropUntil(end);
        _model?.Decoder.Finish();
        _outputs.Release();
        if (_model?.Decoder.Screening is { } result)
        {
            _reporter.Screening(result, _model.Words);
        }

        (Summary.Seconds, Summary.LatencyMs) = (Time, _latency.Result);
    }

    /// <summary>A jump in the indices means that the ring was full.</summary>
    private void DropUntil(long index)
    {
        if (index > _position)
        {
            Summary.DroppedSamples += index - _position;
            _reporter.Fault(
                Time, "overrun", "The host fell behind the chip, and samples were dropped. `edge-host bench` shows what the model costs.");
            Advance(new Reading { Kind = ReadingKind.Lost, Index = _position, Count = index - _position });
        }
    }

    private void Advance(in Reading reading)
    {
        _position = reading.Index + reading.Count;
        while (_script is not null && _script.TryTake(_position, out ScriptedMarker marker))
        {
            Mark(marker.Label, marker.Sample, marker.Length);
        }

        if (reading.Kind == ReadingKind.Frame)
        {
            Frame(reading);
        }
        else
        {
            Gap(reading);
        }

        // A model that is locked to events may not decide again for a long time.
        if (_contacts.IsTroubled && _model is { Model.IsEventLocked: true })
        {
            _outputs.Release();
        }

        _outputs.Panel?.Show(_contacts.IsTroubled || _position - _lastLoss < _rate ? PanelState.Trouble : PanelState.Good);
        if (_position >= _nextQuality)
        {
            _contacts.ReportQuality(Time, Summary.LostSamples);
            _nextQuality = _position + (_rate / 2) - (_position % (_rate / 2));
        }
    }

    private void Frame(in Reading frame)
    {
        Summary.Samples++;
        _isOnFrame = true;
        _feed.Push(frame);
        _isOnFrame = false;
        _contacts.Push(_feed.Microvolts, _feed.LeadOff);
        _recorder?.Add(frame, _feed.LeadOff);
        _reporter.Frame(frame, _feed.Microvolts);
    }

    private void Gap(in Reading gap)
    {
        if (gap.Kind == ReadingKind.Lost)
        {
            (Summary.LostSamples, _lastLoss) = (Summary.LostSamples + gap.Count, _position);
        }
        else
        {
            Summary.ReplayGapSamples += gap.Count;
        }

        _feed.Decoder?.Skip(gap.Count);
        _outputs.Release();
        _contacts.Skip(gap.Count);
        _recorder?.Add(gap, leadOff: 0);
    }

    private void Mark(ReadOnlySpan<char> label, long sample, long length)
    {
        (double time, double duration) = ((double)sample / _rate, (double)length / _rate);
        Summary.Markers++;
        _reporter.Marker(time, duration, label[..Math.Min(label.Length, ShortText.Capacity)]);
        _recorder?.Annotate(time, duration, "", label);
        _plan.Accuracy?.Mark(time, duration, label);
        _feed.Mark(label, sample, length);
    }
}
