using Edge.Core.Decisions;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;
using Edge.Host.Contacts;
using Edge.Host.Inputs;
using Edge.Host.Lsl;
using Edge.Host.Models;
using Edge.Host.Outputs;
using Edge.Host.Reporting;
using Edge.Host.Scoring;
using Edge.Host.Sources;
using Edge.Simulation.Sources;
using Edge.Simulation.Wearers;

namespace Edge.Host.Sessions;

/// <summary>Where the stream and its decisions go, beside the report.</summary>
internal sealed record Sinks(OutputSet Outputs, Recorder? Recorder = null, LslPublisher? Publisher = null);

/// <summary>
/// The one place that the stream passes through, so that decoder, recording and report all see the same frames, gaps and markers.
/// </summary>
internal sealed class Dispatcher
{
    private const long MaxMarkerOffset = 60 * Clock.Second;
    private readonly SessionPlan _plan;
    private readonly Reporter _reporter;
    private readonly Sinks _sinks;
    private readonly DecoderFeed _feed;
    private readonly ContactWatch _contacts;
    private readonly MarkerScript? _script;
    private readonly LatencyHistogram _latency = new();
    private readonly double _rate;
    private readonly long _samplesPerQuality, _samplesPerBatch;
    private LoadedModel? _model;
    private (long Index, long Time) _newest;
    private long _position, _gapLength, _troubledUntil, _nextQuality;
    private bool _isAligning, _isOnFrame, _isLate;

    public Dispatcher(SessionPlan plan, LoadedModel? model, Reporter reporter, Sinks sinks)
    {
        StreamLayout layout = plan.Rig.Layout;
        _plan = plan;
        _model = model;
        _reporter = reporter;
        _sinks = sinks;
        _rate = layout.Rate;
        _feed = new DecoderFeed(layout.Channels) { Decoder = model?.Decoder };
        _contacts = new ContactWatch(layout.Channels, layout.Rate, reporter);
        if ((model?.Model ?? plan.JudgingModel) is { } judge)
        {
            _contacts.JudgeBy(ContactWatch.LimitsOf(judge, layout.Channels));
        }

        if (model is not null)
        {
            sinks.Outputs.Serve(model.Model);
        }

        _script = plan.Rig.Signal?.NewScript();
        _nextQuality = _samplesPerQuality = layout.SamplesIn(0.5);
        _samplesPerBatch = Math.Max(1, layout.SamplesIn(plan.BatchSeconds));
    }

    public Summary Summary { get; } = new();

    public double Time => _position / _rate;

    /// <summary>The frames before this one can wait in the queue, which saves waking this thread for each.</summary>
    public long NextUrgentFrame
    {
        get
        {
            if (_position == 0)
            {
                return 0;
            }

            // A command's pulse must end on time.
            bool isPulsing = _model is { Model.IssuesCommands: true } && _sinks.Outputs.Held is not null;
            long batch = isPulsing ? Math.Clamp(_samplesPerQuality / 10, 1, _samplesPerBatch) : _samplesPerBatch;
            long endOfBatch = _position - (_position % batch) + batch - 1;
            long due = _model?.Decoder.Windows.NextDue ?? long.MaxValue;

            // The backlog is worked off one frame early, so that it adds nothing to the decision's latency.
            long beforeDue = due > _position ? due - 1 : due;
            return Math.Min(Math.Min(endOfBatch, beforeDue), _script?.NextSample ?? long.MaxValue);
        }
    }

    public void Take(in StreamItem item, ReadOnlySpan<int> codes)
    {
        DropUntil(item.Index);
        if (item.Kind == ReadingKind.Fault)
        {
            _reporter.Fault(item.Index / _rate, item.Fault.Name, item.Fault.Message);
            if (item.IsLate)
            {
                Stall();
            }

            return;
        }

        _isLate = item.IsLate;
        _newest = (item.Index, item.Time);
        Advance(item, codes);
    }

    /// <summary>
    /// Places a marker from outside on the sample clock, by the source's measured rate. A virtual clock has no link to the marker's, so
    /// there it lands on the next sample.
    /// </summary>
    public void Take(in TimedMarker marker, double measuredRate)
    {
        long offset = _plan.Rig.IsFast || _position == 0 ? 0 : marker.Time - _newest.Time;
        if (marker.Problem is not null || Math.Abs(offset) > MaxMarkerOffset)
        {
            const string TooFar = "A marker's time is over a minute from now. Give at= in seconds of CLOCK_MONOTONIC.";
            _reporter.Fault(Time, marker.ProblemName ?? "marker-rejected", marker.Problem ?? TooFar);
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

        if (!marker.Label.Text.StartsWith(WearerSource.Gaze, StringComparison.Ordinal))
        {
            Mark(marker.Label.Text, sample, length, marker.Time);
        }
    }

    public void Take(Decision decision)
    {
        if (_isAligning)
        {
            return;
        }

        if (_isLate)
        {
            _sinks.Outputs.Release();
        }
        else
        {
            _sinks.Outputs.Take(decision);
        }

        double? latency = null;
        if (_isOnFrame && !_plan.Rig.IsFast)
        {
            latency = Math.Max(0, (double)(SystemClock.Instance.Now - _newest.Time) / Clock.Millisecond);
            _latency.Add(latency.Value);
        }

        Summary.Count(decision);
        _reporter.Decision(decision, _model!.Words, _sinks.Outputs.Held, latency);
        _sinks.Publisher?.Add(decision, ClockTimeOf(decision.Time * _rate));
        _sinks.Recorder?.Annotate(decision.Time, 0, "decision:", decision.Label ?? DecisionJson.Name(decision.Status));
        if (decision.Command is not null)
        {
            _sinks.Recorder?.Annotate(decision.Time, 0, "decision:command:", decision.Command);
        }

        _plan.Accuracy?.Score(decision, _model.Model);
    }

    /// <summary>Hands the stream to a new model, whose times go on from the old one's.</summary>
    public void Replace(LoadedModel model)
    {
        _isAligning = true;
        model.Decoder.Skip(_position);
        _isAligning = false;
        _model = model;
        _feed.Decoder = model.Decoder;
        _contacts.JudgeBy(model.Limits);
        _sinks.Outputs.Serve(model.Model);
        Summary.Reloads++;
        _reporter.ModelChanged(Time, model.Model);
    }

    /// <summary>Ends the stream at the reader's last position.</summary>
    public void Finish(long end)
    {
        DropUntil(end);
        _model?.Decoder.Finish();
        _sinks.Outputs.Release();
        if (_model?.Decoder.Screening is { } result)
        {
            _reporter.Screening(result, _model.Words);
        }

        Summary.Seconds = Time;
        Summary.LatencyMs = _latency.Result;
    }

    private long ClockTimeOf(double sample) => _newest.Time + (long)((sample - _newest.Index) / _rate * Clock.Second);

    /// <summary>
    /// The signal is held up, and may yet come whole. So the decoder and the recording get no gap, but whoever acts on decisions is told.
    /// </summary>
    private void Stall()
    {
        _sinks.Outputs.Panel?.Show(PanelState.Trouble);
        if (_model is not null)
        {
            var refusal = new Decision { Time = Time, Status = DecisionStatus.BadSignal, ClassIndex = -1, Fault = SignalFault.Gap };
            Summary.Count(refusal);
            _sinks.Outputs.Take(refusal);
            _sinks.Outputs.Release();
            _reporter.Decision(refusal, _model.Words, _sinks.Outputs.Held, latencyMs: null);
            _sinks.Publisher?.Add(refusal, ClockTimeOf(_position));
        }
    }

    /// <summary>A jump in the indices means that the queue was full.</summary>
    private void DropUntil(long index)
    {
        if (index > _position)
        {
            Summary.DroppedSamples += index - _position;
            _reporter.Fault(
                Time, "overrun", "The host fell behind the chip, and samples were dropped. `edge-host bench` shows what the model costs.");
            Advance(new StreamItem { Kind = ReadingKind.Lost, Index = _position, Count = index - _position }, []);
        }
    }

    private void Advance(in StreamItem item, ReadOnlySpan<int> codes)
    {
        _position = item.Index + item.Count;
        while (_script is not null && _script.TryTake(_position, out ScriptedMarker marker))
        {
            Mark(marker.Label, marker.Sample, marker.Length, ClockTimeOf(marker.Sample));
        }

        if (item.Kind == ReadingKind.Frame)
        {
            Frame(item, codes);
        }
        else
        {
            Gap(item);
        }

        _sinks.Recorder?.Add(item, codes);
        _sinks.Outputs.AdvanceTo(Time);

        // A model that is locked to events may not decide again for a long time.
        if (_contacts.IsTroubled && _model is { Model.IsEventLocked: true })
        {
            _sinks.Outputs.Release();
        }

        _sinks.Outputs.Panel?.Show(_contacts.IsTroubled || _position < _troubledUntil ? PanelState.Trouble : PanelState.Good);
        if (_position >= _nextQuality)
        {
            _contacts.ReportQuality(Time, Summary.LostSamples);
            _nextQuality = _position - (_position % _samplesPerQuality) + _samplesPerQuality;
        }
    }

    private void Frame(in StreamItem frame, ReadOnlySpan<int> codes)
    {
        Summary.Samples++;
        _gapLength = 0;
        _isOnFrame = true;
        _feed.Push(frame.Index, codes, frame.LeadOff);
        _isOnFrame = false;
        _contacts.Push(_feed.Microvolts, frame.LeadOff);
        _reporter.Frame(frame.Index, frame.Time, _feed.Microvolts);
        _sinks.Publisher?.Add(frame, codes);
    }

    private void Gap(in StreamItem gap)
    {
        bool isLoss = gap.Kind == ReadingKind.Lost;
        Summary.LostSamples += isLoss ? gap.Count : 0;
        Summary.ReplayGapSamples += isLoss ? 0 : gap.Count;
        if (!isLoss && _plan.Rig.Signal!.IsJoin(gap.Index))
        {
            _feed.Decoder?.Windows.Skip(0);
            _contacts.Skip(0);
            _sinks.Recorder?.Annotate(Time, 1 / _rate, "", "BAD_boundary");
        }

        _feed.Decoder?.Skip(gap.Count);
        _contacts.Skip(gap.Count);
        _gapLength += gap.Count;
        bool isBridged = _feed.Decoder?.Windows.InSegment ?? _gapLength <= GapBridge.MaxLength;
        if (!isBridged)
        {
            _sinks.Outputs.Release();
            _troubledUntil = isLoss ? _position + (long)_rate : _troubledUntil;
        }
    }

    private void Mark(ReadOnlySpan<char> label, long sample, long length, long clockTime)
    {
        double time = sample / _rate;
        double duration = length / _rate;
        Summary.Markers++;
        _reporter.Marker(time, duration, label[..Math.Min(label.Length, ShortText.Capacity)]);
        _sinks.Recorder?.Annotate(time, duration, "", label);
        _sinks.Publisher?.Mark(label, clockTime);
        _plan.Accuracy?.Mark(time, duration, label);
        _feed.Mark(label, sample, length);
    }
}
