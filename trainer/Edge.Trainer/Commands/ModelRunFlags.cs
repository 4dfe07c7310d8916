using System.CommandLine;
using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Recordings;
using Edge.Recordings.CommandLine;
using Edge.Recordings.Formats;
using Edge.Trainer.Terminal;

namespace Edge.Trainer.Commands;

/// <summary>The model and the recording that `predict` and `screen` run it over.</summary>
internal sealed class ModelRunFlags
{
    private readonly Argument<string> _model = new("MODEL") { Description = "A file that `train` wrote" };
    private readonly Argument<string> _recording = new("RECORDING") { Description = "An EEG file" };
    private readonly ReadFlags _reading = new();

    public ModelRunFlags(Command command)
    {
        command.Add(_model);
        command.Add(_recording);
        _reading.AddTo(command);
    }

    public string ModelPath(ParseResult parsed) => parsed.GetRequiredValue(_model);

    public string RecordingPath(ParseResult parsed) => parsed.GetRequiredValue(_recording);

    public Model Model(ParseResult parsed) => ModelFile.Load(ModelPath(parsed));

    public Recording Open(ParseResult parsed) => RecordingFile.Open(RecordingPath(parsed), _reading.From(parsed));

    /// <summary>Decodes the whole recording, and returns a cohort model's result.</summary>
    public static ScreeningResult? Run(Recording recording, Model model, Action<Decision> onDecision)
    {
        Screen.Notes(recording.IsSynthetic ? [.. recording.Warnings, $"{recording.Source} is synthetic data."] : recording.Warnings);
        bool any = false;
        var decoder = new Decoder(model, recording.Source, RecordingPlayer.Inputs(recording), recording.Rate, decision =>
        {
            any = true;
            onDecision(decision);
        });
        RecordingPlayer.Play(recording, decoder.Windows);
        if (!any)
        {
            Screen.Notes([model.IsEventLocked
                ? $"No decision: {recording.Source} has too few of the model's markers ({string.Join(", ", model.Triggers)})."
                : $"No decision: {recording.Source} is shorter than the model's {model.WindowSeconds:0.##} s window."]);
        }

        return decoder.Screening;
    }
}
