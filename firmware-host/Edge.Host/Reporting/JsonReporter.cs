using System.Buffers;
using System.Text.Json;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Host.Posix;

namespace Edge.Host.Reporting;

/// <summary>One JSON object a line.</summary>
internal sealed class JsonReporter : Reporter, IDisposable
{
    private const int LineBytes = 64 << 10, MaxValuesPerLine = 3200, MaxTextLength = 1024;

    private readonly OutputPipe _pipe;
    private readonly StreamInfo _stream;
    private readonly bool _withContext, _withQuality;
    private readonly ArrayBufferWriter<byte> _line = new(LineBytes);
    private readonly Utf8JsonWriter _json;
    private readonly float[] _batch;
    private (long Index, long Time) _batchStart;
    private int _batched;

    public JsonReporter(OutputPipe pipe, StreamInfo stream, bool withSamples, bool withQuality)
    {
        _pipe = pipe;
        _stream = stream;
        _withContext = withSamples || stream.Model is null;
        _withQuality = withSamples || withQuality;
        _json = new Utf8JsonWriter(_line, new JsonWriterOptions { SkipValidation = true });
        int framesPerLine = Math.Min((int)Math.Round(stream.Rate / 10), MaxValuesPerLine / Math.Max(16, stream.Channels.Length));
        _batch = new float[withSamples ? framesPerLine * stream.Channels.Length : 0];
        WarmUp();
    }

    public override void Start()
    {
        if (_withContext)
        {
            Open("start");
            _json.WriteNumber("rate", _stream.Rate);
            _json.WriteStrings("channels", _stream.Channels);
            _json.WriteString("source", _stream.Source);
            _json.WriteBoolean("synthetic", _stream.IsSynthetic);
            if (_stream.Model is { } model)
            {
                _json.WriteStrings("classes", model.Classes);
            }

            Close();
        }
    }

    public override void Frame(long index, long time, ReadOnlySpan<float> microvolts)
    {
        if (_batch.Length == 0)
        {
            return;
        }

        if (index != _batchStart.Index + (_batched / microvolts.Length))
        {
            FlushSamples();
        }

        _batchStart = _batched == 0 ? (index, time) : _batchStart;
        microvolts.CopyTo(_batch.AsSpan(_batched));
        _batched += microvolts.Length;
        if (_batched == _batch.Length)
        {
            FlushSamples();
        }
    }

    public override void Quality(double time, long lostSamples, ReadOnlySpan<SignalFault> faults)
    {
        if (!_withQuality)
        {
            return;
        }

        Open("quality", time);
        _json.WriteNumber("lostSamples", lostSamples);
        _json.WriteStartArray("channels");
        for (int c = 0; c < faults.Length; c++)
        {
            _json.WriteStartObject();
            _json.WriteString("name", _stream.Channels[c]);
            _json.WriteStartArray("faults");
            for (SignalFault rest = faults[c]; rest != SignalFault.None; rest &= ~SignalFaults.Gravest(rest))
            {
                _json.WriteStringValue(SignalFaults.Name(rest));
            }

            _json.WriteEndArray();
            _json.WriteEndObject();
        }

        _json.WriteEndArray();
        Close();
    }

    public override void Decision(in Decision decision, DecisionJson words, string? output, double? latencyMs)
    {
        _json.WriteStartObject();
        words.Write(_json, decision);
        _json.WriteString("output", output);
        _json.WriteRounded("latencyMs", latencyMs, 3);
        Close();
    }

    public override void Marker(double time, double duration, ReadOnlySpan<char> label)
    {
        if (_withContext)
        {
            Open("marker", time);
            _json.WriteString("label", label);
            _json.WriteRounded("duration", duration, 6);
            Close();
        }
    }

    public override void Fault(double time, string name, string message, string? channel = null)
    {
        Open("fault", time);
        _json.WriteString("fault", name);
        if (channel is not null)
        {
            _json.WriteString("channel", channel);
        }

        _json.WriteString("message", message);
        Close();
    }

    public override void ModelChanged(double time, Model model)
    {
        Open("model", time);
        _json.WriteStrings("classes", model.Classes);
        Close();
    }

    public override void Screening(in ScreeningResult result, DecisionJson words)
    {
        _json.WriteStartObject();
        words.Write(_json, result);
        Close();
    }

    public override void End(Summary summary)
    {
        FlushSamples();
        Open("summary");
        _json.WriteRounded("seconds", summary.Seconds, 6);
        _json.WriteNumber("samples", summary.Samples);
        _json.WriteNumber("lostSamples", summary.LostSamples);
        _json.WriteNumber("decisions", summary.Decisions);
        _json.WriteNumber("uncertain", summary.Uncertain);
        _json.WriteNumber("badSignal", summary.BadSignal);
        _json.WriteNumber("commands", summary.Commands);
        _json.WriteNumber("markers", summary.Markers);
        _json.WriteNumber("allocatedBytes", summary.AllocatedBytes);
        _json.WriteNumber("collections", summary.Collections);
        _json.WriteNumber("reloads", summary.Reloads);
        _json.WriteNumber("reloadAllocatedBytes", summary.ReloadAllocatedBytes);
        _json.WriteIfKnown("peakRssBytes", summary.PeakRssBytes);
        _json.WriteRounded("measuredRate", summary.MeasuredRate, 4);
        _json.WriteNumber("resets", summary.Resets);
        _json.WriteIfKnown("clockSlips", summary.ClockSlips);
        _json.WriteIfKnown("protocolViolations", summary.ProtocolViolations);
        _json.WriteBoolean("realTimePriority", summary.RealTimePriority);
        _json.WriteBoolean("memoryLocked", summary.MemoryLocked);
        _json.WriteRounded("latencyP50Ms", summary.LatencyMs?.P50, 3);
        _json.WriteRounded("latencyP99Ms", summary.LatencyMs?.P99, 3);
        _json.WriteRounded("latencyMaxMs", summary.LatencyMs?.Max, 3);
        _json.WriteNumber("droppedSamples", summary.DroppedSamples);
        _json.WriteNumber("droppedLines", summary.DroppedLines);
        _json.WriteIfKnown("unpublishedSamples", summary.UnpublishedSamples);
        _json.WriteNumber("replayGapSamples", summary.ReplayGapSamples);
        if (summary.Recording is not null)
        {
            _json.WriteString("recording", summary.Recording);
            _json.WriteNumber("unrecordedSamples", summary.UnrecordedSamples);
            _json.WriteNumber("unrecordedMarkers", summary.UnrecordedMarkers);
        }

        if (summary.Accuracy is { } accuracy)
        {
            _json.WriteRounded("balancedAccuracy", accuracy.Balanced, 4);
            _json.WriteNumber("scored", accuracy.Scored);
            _json.WriteNumber("refused", accuracy.Refused);
            _json.WriteBoolean("passed", accuracy.Passed);
        }

        Close();
    }

    public void Dispose() => _json.Dispose();

    /// <summary>The writer makes its escaping tables and its signs, and rents a buffer of each size, on first use.</summary>
    private void WarmUp()
    {
        for (int length = 8; length <= MaxTextLength; length += length / 2)
        {
            _json.WriteString("text", new string('\'', length) + "µ");
            _json.WriteNumber("small", -1.5e-30);
            _json.WriteNumber("large", 1.5e30);
            Reset();
        }
    }

    private void FlushSamples()
    {
        if (_batched == 0)
        {
            return;
        }

        Open("samples");
        _json.WriteNumber("index", _batchStart.Index);
        _json.WriteRounded("clock", (double)_batchStart.Time / Clock.Second, 6);
        _json.WriteStartArray("data");
        for (int at = 0; at < _batched; at += _stream.Channels.Length)
        {
            _json.WriteStartArray();
            foreach (float value in _batch.AsSpan(at, _stream.Channels.Length))
            {
                _json.WriteNumberValue(Math.Round(value, 2));
            }

            _json.WriteEndArray();
        }

        _json.WriteEndArray();
        Close();
        _batched = 0;
    }

    private void Open(string type, double? time = null)
    {
        _json.WriteStartObject();
        _json.WriteString("type", type);
        if (time is not null)
        {
            _json.WriteRounded("time", time, 6);
        }
    }

    private void Close()
    {
        _json.WriteEndObject();
        _json.Flush();
        _line.Write("\n"u8);
        _pipe.Write(_line.WrittenSpan);
        Reset();
    }

    private void Reset()
    {
        _json.Reset();
        _line.ResetWrittenCount();
    }
}
