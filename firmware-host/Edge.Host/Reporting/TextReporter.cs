using System.Numerics.Tensors;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Hardware.Acquisition;
using Edge.Host.Posix;

namespace Edge.Host.Reporting;

/// <summary>
/// For people: one live line that is redrawn, with faults scrolling above it. Away from a terminal, the live line is printed once a second.
/// </summary>
internal sealed class TextReporter(OutputPipe pipe, StreamInfo stream, bool isTerminal) : Reporter
{
    private const string Full = "██████████", Empty = "··········";
    private readonly TextLine _line = new TextLine().Add(0.5, "F1");
    private readonly int _width = Math.Max("bad signal".Length, stream.Model?.Classes.Max(name => name.Length) ?? 0);
    private (ShortText Label, double From, double To) _cue, _lastCue;
    private double _nextPrint;
    private long _lostSamples;

    public override void Start()
    {
        Say($"{stream.Source}: {string.Join(' ', stream.Channels)} at {stream.Rate} Hz");
        if (stream.Model is { } model)
        {
            Say($"Deciding between {string.Join(", ", model.Classes)}.{(isTerminal ? " Ctrl+C stops." : "")}");
        }
    }

    public override void Quality(double time, long lostSamples, ReadOnlySpan<SignalFault> faults)
    {
        _lostSamples = lostSamples;
        if (stream.Model is not null)
        {
            return;
        }

        Begin(time);
        if (!CueAt(time).IsEmpty)
        {
            _line.Add("cue ").Add(CueAt(time)).Add("  ");
        }

        if ((faults[0] & SignalFault.Gap) != 0)
        {
            _line.Add("samples are missing  ");
        }
        else if (!faults.ContainsAnyExcept(SignalFault.None))
        {
            _line.Add("signal good  ");
        }

        for (int c = 0; c < faults.Length; c++)
        {
            if ((faults[c] & ~SignalFault.Gap) is var fault and not SignalFault.None)
            {
                _line.Add(stream.Channels[c]).Add(" ").Add(SignalFaults.Name(fault)).Add("  ");
            }
        }

        Show(time);
    }

    public override void Decision(in Decision decision, DecisionJson words, string? output, double? latencyMs)
    {
        Begin(decision.Time);
        ReadOnlySpan<char> cue = decision.Event ?? CueAt(decision.Time - (stream.Model!.WindowSeconds / 2));
        if (!cue.IsEmpty)
        {
            _line.Add(decision.Event is null ? "cue " : "event ").Add(cue, _width).Add("  →  ");
        }

        if (decision.Status == DecisionStatus.BadSignal)
        {
            _line.Add("bad signal", _width).Add("  ").Add(words.Reason(decision)).Add("  ");
        }
        else
        {
            float best = TensorPrimitives.Max(decision.Probabilities);
            int filled = Math.Clamp((int)Math.Round(best * Full.Length), 0, Full.Length);
            _line.Add(decision.Label ?? "uncertain", _width).Add("  ");
            _line.Add(Full.AsSpan(0, filled)).Add(Empty.AsSpan(filled)).Add(100 * best, "F0", 4).Add(" %  ");
        }

        foreach (string electrode in decision.Without)
        {
            _line.Add("without ").Add(electrode).Add("  ");
        }

        if (decision.Command is not null)
        {
            _line.Add("command ").Add(decision.Command);
            Keep();
            return;
        }

        _nextPrint = decision.Event is null ? _nextPrint : 0;
        Show(decision.Time);
    }

    public override void Marker(double time, double duration, ReadOnlySpan<char> label)
    {
        if (duration > 0 && !DamagedStretches.IsMarker(label))
        {
            (_lastCue, _cue) = (_cue, (new ShortText(label), time, time + duration));
        }
    }

    public override void Fault(double time, string name, string message, string? channel = null)
    {
        Begin(time).Add(name).Add(channel is null ? "" : " ").Add(channel).Add(": ").Add(message);
        Keep();
    }

    public override void ModelChanged(double time, Model model)
    {
        Begin(time).Add("The new model is running.");
        Keep();
    }

    public override void Screening(in ScreeningResult result, DecisionJson words)
    {
        Say(words.Summary(result));
        _line.Clear();
        if (result.Outcome is not null)
        {
            _line.Add("Score ");
            AddInterval(result.Score, (result.Low, result.High)).Add(" for '").Add(result.Positive).Add("'. ");
        }

        _line.Add(words.Usage(result)).Add(" Held-out sensitivity ");
        AddInterval(result.Sensitivity, result.SensitivityInterval).Add(", specificity ");
        AddInterval(result.Specificity, result.SpecificityInterval).Add(".");
        Keep();
    }

    public override void End(Summary summary)
    {
        Say($"{summary.Seconds:F1} s: {summary.Samples} samples at {summary.MeasuredRate:F2} Hz, {summary.LostSamples} lost; "
            + $"{summary.AllocatedBytes} bytes allocated after start-up.");
        if (stream.Model is not null)
        {
            string latency = summary.LatencyMs is var (p50, p99, max) ? $" Latency {p50:F2} ms (p99 {p99:F2}, max {max:F2})." : "";
            string commands = summary.Commands > 0 ? $"; {summary.Commands} commands" : "";
            Say($"{summary.Decisions} decisions: {summary.Uncertain} uncertain, {summary.BadSignal} on bad signal{commands}.{latency}");
        }

        if (summary.Recording is not null)
        {
            bool isWhole = summary.UnrecordedSamples + summary.UnrecordedMarkers == 0;
            string missing = isWhole ? "" : $", without {summary.UnrecordedSamples} samples and {summary.UnrecordedMarkers} markers";
            Say($"Recorded to {summary.Recording}{missing}.");
        }

        if (summary.Accuracy is { Passed: true } accuracy)
        {
            Say(accuracy.Verdict);
        }
    }

    private ReadOnlySpan<char> CueAt(double time)
    {
        if (time >= _cue.From && time <= _cue.To)
        {
            return _cue.Label.Text;
        }

        return time >= _lastCue.From && time <= _lastCue.To ? _lastCue.Label.Text : "";
    }

    private TextLine AddInterval(double value, (double Low, double High) interval) =>
        _line.Add(value, "F2").Add(" (").Add(interval.Low, "F2").Add(" to ").Add(interval.High, "F2").Add(")");

    private TextLine Begin(double time) => _line.Clear().Add(time, "F1", 7).Add(" s  ");

    private void Say(ReadOnlySpan<char> text)
    {
        _line.Clear().Add(text);
        Keep();
    }

    private void Keep() => pipe.Write(_line.Between(isTerminal ? "\r\e[K"u8 : ""u8, "\n"u8));

    private void Show(double time)
    {
        if (_lostSamples > 0)
        {
            _line.Add(_lostSamples, "F0").Add(" lost");
        }

        if (isTerminal)
        {
            // Wrapping is off while it is drawn, or a narrow terminal would scroll.
            pipe.Write(_line.Between("\r\e[K\e[?7l"u8, "\e[?7h"u8));
        }
        else if (time >= _nextPrint)
        {
            _nextPrint = Math.Floor(time) + 1;
            Keep();
        }
    }
}
