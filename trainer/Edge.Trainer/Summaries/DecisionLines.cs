using System.Buffers;
using System.Numerics.Tensors;
using System.Text;
using System.Text.Json;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Summaries;

/// <summary>Prints decisions and screening results a line each: in words, or in the host's JSON.</summary>
internal sealed class DecisionLines(Model model, bool asJson) : IDisposable
{
    private readonly DecisionJson _fields = new(model);
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly StreamWriter _output = new(Console.OpenStandardOutput(), new UTF8Encoding(false));

    public void Write(in Decision decision)
    {
        if (asJson)
        {
            using Utf8JsonWriter json = Begin();
            _fields.Write(json, decision);
            End(json);
            return;
        }

        string answer = decision.Status == DecisionStatus.BadSignal
            ? $"bad signal: {_fields.Reason(decision)}"
            : $"{decision.Label ?? "uncertain",-14} {100 * TensorPrimitives.Max(decision.Probabilities),3:0} %";
        string marker = decision.Event is null ? "" : $"  after '{decision.Event}'";
        string without = decision.Without.IsEmpty ? "" : $"  without {string.Join(", ", decision.Without)}";
        string command = decision.Command is null ? "" : $"  command: {decision.Command}";
        _output.WriteLine(Screen.Plain($"{decision.Time,9:0.00} s  {answer}{marker}{without}{command}"));
    }

    public void Write(ScreeningResult result)
    {
        if (asJson)
        {
            using Utf8JsonWriter json = Begin();
            _fields.Write(json, result);
            End(json);
            return;
        }

        _output.WriteLine(Screen.Plain($"{_fields.Summary(result)}"));
        if (result.Outcome is not null)
        {
            _output.WriteLine(
                Screen.Plain(
                    $"Score for '{result.Positive}': {result.Score:0.00} (95 % interval {result.Low:0.00} to {result.High:0.00}; "
                        + "0.5 is undecided)."));
        }

        _output.WriteLine(_fields.Usage(result));
        if (result.People > 0)
        {
            _output.WriteLine(
                $"On {result.People} held-out people the model had sensitivity {Share(result.Sensitivity, result.SensitivityInterval)} "
                    + $"and specificity {Share(result.Specificity, result.SpecificityInterval)}.");
        }

        static string Share(double share, (double Low, double High) interval) =>
            $"{100 * share:0} % (95 % interval {100 * interval.Low:0} to {100 * interval.High:0} %)";
    }

    public void Dispose() => _output.Dispose();

    private Utf8JsonWriter Begin()
    {
        _bytes.ResetWrittenCount();
        var json = new Utf8JsonWriter(_bytes);
        json.WriteStartObject();
        return json;
    }

    private void End(Utf8JsonWriter json)
    {
        json.WriteEndObject();
        json.Flush();
        _output.WriteLine(Encoding.UTF8.GetString(_bytes.WrittenSpan));
    }
}
