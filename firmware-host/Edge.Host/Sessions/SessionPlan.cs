using Edge.Core;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Host.Lsl;
using Edge.Host.Outputs;
using Edge.Host.Scoring;
using Edge.Host.Sources;

namespace Edge.Host.Sessions;

/// <summary>All that the command line says about a session.</summary>
internal sealed record SessionPlan(Rig Rig)
{
    public Model? Model { get; init; }

    /// <summary>A model that does not decide, but whose limits judge the signal.</summary>
    public Model? JudgingModel { get; init; }

    public string ModelPath { get; init; } = "";

    public long MemoryBudget { get; init; } = long.MaxValue;

    public string? RecordingPath { get; init; }

    public double? Seconds { get; init; }

    public bool AsJson { get; init; }

    public bool WithSamples { get; init; }

    public bool WithQuality { get; init; }

    public bool StopsOnEndOfInput { get; init; }

    public PinPlan Pins { get; init; } = new();

    public KeyBinding[] Keys { get; init; } = [];

    public string? Osc { get; init; }

    /// <summary>The name under which LSL streams are offered; null for none.</summary>
    public string? LslName { get; init; }

    public LslStream? LslMarkers { get; init; }

    public double DwellSeconds { get; init; }

    public AccuracyCheck? Accuracy { get; init; }

    /// <summary>The samples after which it ends.</summary>
    public long Limit =>
        Math.Min(Rig.Signal?.Length ?? long.MaxValue, Seconds is double seconds ? Rig.Layout.SamplesIn(seconds) : long.MaxValue);

    /// <summary>How long a frame may wait in the queue when no decision needs it.</summary>
    public double BatchSeconds => this switch
    {
        { LslName: not null } => 0.02,
        { WithSamples: false, Model.IsEventLocked: false } => 0.5,
        _ => 0.1,
    };

    /// <exception cref="InputException">The model does not suit the pins, the keys or the streams.</exception>
    public void CheckOutputs(Model model)
    {
        Pins.CheckFor(model, ModelPath);
        CheckNames(model, "--pin", Pins.Classes.Select(output => output.Class));
        CheckNames(model, "--key", Keys.Select(key => key.Class));
        if (LslName is not null && !model.Classes.SequenceEqual(Model!.Classes))
        {
            throw new InputException(ModelPath, "has other classes than the LSL stream of probabilities", "Restart edge-host to load it.");
        }
    }

    private void CheckNames(Model model, string option, IEnumerable<string> wanted)
    {
        (string kind, IReadOnlyList<string> names) = model.IssuesCommands ? ("command", model.Commands) : ("class", model.Classes);
        if (wanted.FirstOrDefault(name => NameComparer.IndexOf(names, name) < 0) is string missing)
        {
            throw new InputException(
                ModelPath, $"has no {kind} '{missing}', which {option} names", $"Choose among {string.Join(", ", names)}.");
        }
    }
}
