using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Windows;
using Edge.Recordings;
using Edge.Training.Datasets;
using Edge.Training.Windows;

namespace Edge.EndToEnd.Tests;

/// <summary>The commands that a flicker model gives on one person's recordings without flicker. The benchmarks use it too.</summary>
internal sealed record Unprompted(int Commands, int Decisions, int BadSignal, double Minutes)
{
    public double PerMinute => Commands / Minutes;

    /// <summary>By person. A model that is locked to events is given one trigger after another.</summary>
    public static Unprompted[] Of(Model model, string dataset) =>
    [
        .. DatasetFile.Open(Repository.PublicData(dataset)).Entries.GroupBy(entry => entry.Subject)
            .Select(person => Sum(person.Select(entry => Play(model, entry)))),
    ];

    public static Unprompted Sum(IEnumerable<Unprompted> parts) => parts.Aggregate((sum, next) => new Unprompted(
        sum.Commands + next.Commands, sum.Decisions + next.Decisions, sum.BadSignal + next.BadSignal, sum.Minutes + next.Minutes));

    private static Unprompted Play(Model model, DatasetEntry entry)
    {
        using Recording recording = entry.Open();
        int commands = 0, decisions = 0, badSignal = 0;
        var decoder = new Decoder(model, RecordingPlayer.Inputs(recording), recording.Rate, decision =>
        {
            commands += decision.Command is null ? 0 : 1;
            badSignal += decision.Status == DecisionStatus.BadSignal ? 1 : 0;
            decisions++;
        });
        long spacing = (long)((model.WindowSeconds + FlickerDesign.GazeSeconds) * recording.Rate);
        for (long sample = spacing; sample + spacing < recording.Samples; sample += spacing)
        {
            decoder.Mark(Epochs.AnyTrigger, sample);
        }

        RecordingPlayer.Play(recording, decoder.Windows);
        return new Unprompted(commands, decisions, badSignal, recording.Samples / recording.Rate / 60);
    }
}
