using System.Text.Json;
using Edge.Core.Models;
using Edge.Core.Signal;

namespace Edge.Core.Decisions;

/// <summary>
/// The properties of the "decision" and "screening" lines, for the host and the trainer alike. The caller opens and closes the object.
/// </summary>
internal sealed class DecisionJson(Model model)
{
    private readonly JsonEncodedText[] _classes = [.. model.Classes.Select(name => JsonEncodedText.Encode(name))];
    private readonly char[] _text = new char[4096];

    public static string Name(DecisionStatus status) => status switch
    {
        DecisionStatus.Ok => "ok",
        DecisionStatus.Uncertain => "uncertain",
        _ => "bad-signal",
    };

    /// <summary>The fault and its electrode, as in "lead-off C3". Valid until the next call.</summary>
    public ReadOnlySpan<char> Reason(scoped in Decision decision)
    {
        _text.AsSpan().TryWrite($"{SignalFaults.Name(decision.Fault)} {decision.FaultChannel}", out int length);
        return _text.AsSpan(0, length).TrimEnd();
    }

    /// <summary>How much of a session was used and rejected: in trials, or else in seconds. Valid until the next call.</summary>
    public ReadOnlySpan<char> Usage(in ScreeningResult result)
    {
        string what = model.IsEventLocked ? "Trials" : "Signal";
        string unit = model.IsEventLocked ? "" : " s";
        _text.AsSpan().TryWrite(
            $"{what}: {Amount(result.TrialsUsed, 0)}{unit} used, {Amount(result.TrialsRejected, 1)}{unit} rejected.", out int length);
        return _text.AsSpan(0, length);
    }

    /// <summary>The result in plain words. Valid until the next call.</summary>
    public ReadOnlySpan<char> Summary(in ScreeningResult result)
    {
        const string Caveat = "This is a research screening result, not a diagnosis.";
        if (result.Reason == InconclusiveReason.UnprovenModel)
        {
            return $"Inconclusive: this model was not shown to do better than guessing on its own study's people. {Caveat}";
        }

        if (result.Reason == InconclusiveReason.UnfamiliarRecording)
        {
            return "Inconclusive: this recording is unlike any that the model was trained on. "
                + $"Check the device, the electrodes, the reference and the unit. {Caveat}";
        }

        int length;
        if (result.Outcome is null)
        {
            string unit = model.IsEventLocked ? "usable trials" : "s of usable signal";
            _text.AsSpan().TryWrite(
                $"Inconclusive: {Amount(result.TrialsUsed, 0)} {unit}, and {Amount(result.TrialsNeeded, 1)} are needed. {Caveat}",
                out length);
        }
        else
        {
            string doubt = result.Low < 0.5 && result.High > 0.5 ? ", but its interval includes both groups" : "";
            _text.AsSpan().TryWrite(
                $"This session resembles the study's '{result.Outcome}' group more than the other{doubt}. {Caveat}", out length);
        }

        return _text.AsSpan(0, length);
    }

    public void Write(Utf8JsonWriter json, in Decision decision)
    {
        json.WriteString("type"u8, "decision"u8);
        json.WriteNumber("time"u8, Math.Round(decision.Time, 6));
        json.WriteString("status"u8, Name(decision.Status));
        if (decision.ClassIndex < 0)
        {
            json.WriteNull("label"u8);
        }
        else
        {
            json.WriteString("label"u8, _classes[decision.ClassIndex]);
        }

        if (decision.Status == DecisionStatus.BadSignal)
        {
            json.WriteNull("probabilities"u8);
            json.WriteString("reason"u8, Reason(decision));
        }
        else
        {
            json.WriteStartObject("probabilities"u8);
            for (int k = 0; k < _classes.Length; k++)
            {
                json.WriteNumber(_classes[k], Math.Round(decision.Probabilities[k], 6));
            }

            json.WriteEndObject();
        }

        if (!decision.Without.IsEmpty)
        {
            json.WriteStartArray("without"u8);
            foreach (string electrode in decision.Without)
            {
                json.WriteStringValue(electrode);
            }

            json.WriteEndArray();
        }

        if (decision.Command is not null)
        {
            json.WriteString("command"u8, decision.Command);
        }

        if (decision.Event is not null)
        {
            json.WriteString("event"u8, decision.Event);
            json.WriteNumber("eventTime"u8, Math.Round(decision.EventTime, 6));
        }
    }

    public void Write(Utf8JsonWriter json, in ScreeningResult result)
    {
        json.WriteString("type"u8, "screening"u8);
        json.WriteString("outcome"u8, result.Outcome ?? "inconclusive");
        if (result.Reason != InconclusiveReason.None)
        {
            json.WriteString("reason"u8, Name(result.Reason));
        }

        json.WriteString("positive"u8, result.Positive);
        json.WriteNumber("score"u8, Math.Round(result.Score, 4));
        json.WriteNumber("low"u8, Math.Round(result.Low, 4));
        json.WriteNumber("high"u8, Math.Round(result.High, 4));
        json.WriteNumber("trialsUsed"u8, result.TrialsUsed);
        json.WriteNumber("trialsRejected"u8, result.TrialsRejected);
        json.WriteNumber("trialsNeeded"u8, result.TrialsNeeded);
        if (!model.IsEventLocked)
        {
            json.WriteNumber("secondsUsed"u8, model.SecondsOf(result.TrialsUsed)!.Value);
            json.WriteNumber("secondsRejected"u8, model.SecondsOf(result.TrialsRejected)!.Value);
            json.WriteNumber("secondsNeeded"u8, model.SecondsOf(result.TrialsNeeded)!.Value);
        }

        json.WriteNumber("sensitivity"u8, Math.Round(result.Sensitivity, 4));
        json.WriteNumber("sensitivityLow"u8, Math.Round(result.SensitivityInterval.Low, 4));
        json.WriteNumber("sensitivityHigh"u8, Math.Round(result.SensitivityInterval.High, 4));
        json.WriteNumber("specificity"u8, Math.Round(result.Specificity, 4));
        json.WriteNumber("specificityLow"u8, Math.Round(result.SpecificityInterval.Low, 4));
        json.WriteNumber("specificityHigh"u8, Math.Round(result.SpecificityInterval.High, 4));
        json.WriteNumber("people"u8, result.People);
        json.WriteString("summary"u8, Summary(result));
    }

    private static string Name(InconclusiveReason reason) => reason switch
    {
        InconclusiveReason.UnprovenModel => "unproven-model",
        InconclusiveReason.UnfamiliarRecording => "unfamiliar-recording",
        _ => "too-few-trials",
    };

    /// <summary>
    /// Trials, or the seconds that windows stand for, as digits in one of two slots at the end of the buffer. Formatting a number in
    /// place would box it in unoptimised code.
    /// </summary>
    private ReadOnlySpan<char> Amount(int trials, int slot)
    {
        double value = model.SecondsOf(trials) ?? trials;
        Span<char> digits = _text.AsSpan(_text.Length - (16 * (slot + 1)), 16);
        value.TryFormat(digits, out int length, default, System.Globalization.CultureInfo.InvariantCulture);
        return digits[..length];
    }
}
