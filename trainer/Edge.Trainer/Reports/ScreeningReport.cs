using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Trainer.Pages;
using Edge.Training.Evaluating;

namespace Edge.Trainer.Reports;

/// <summary>The page of `screen`: one sheet of paper.</summary>
internal sealed class ScreeningReport(Model model)
{
    private const int MaxSites = 3;
    private const double Slight = 0.1;
    private readonly List<(SignalFault Fault, string? Channel)> _rejected = [];

    /// <summary>Notes why a trial was rejected, if it was.</summary>
    public void Count(Decision decision)
    {
        if (decision.Status == DecisionStatus.BadSignal)
        {
            _rejected.Add((SignalFaults.Gravest(decision.Fault), decision.FaultChannel));
        }
    }

    public string Write(ScreeningResult result, string modelPath, string recordingPath, bool synthetic = false)
    {
        string positive = Html.Short(result.Positive);
        string other = Html.Short(model.Classes.First(name => name != result.Positive));
        return Page.Write(
            "Research screening result",
            Html.Short(Path.GetFileName(Path.TrimEndingDirectorySeparator(recordingPath)), 80) + (synthetic ? " (synthetic data)" : ""),
            Outcome(result, positive, other),
            Html.Paragraph(
                "This is a research screening result, not a diagnosis. It compares one recording with two groups in one study, "
                + "and can neither show nor rule out any condition. Do not base a decision about anyone's health on it.",
                "warning"),
            Trials(result),
            Record(result, positive, other),
            Html.Section("Model", "", Html.Facts(
                ("File", Html.Short(Path.GetFileName(modelPath), 80)),
                ("Made from", $"recipe {Html.Short(model.Provenance.Recipe)}, seed {model.Provenance.Seed}, "
                    + $"data hash {model.Provenance.DataHash}"),
                ("Channels", Html.Short(string.Join(", ", model.Channels), 160)))));
    }

    private Markup Outcome(ScreeningResult result, string positive, string other)
    {
        if (result.Outcome is null)
        {
            (string headline, string detail) = Inconclusive(result);
            return VerdictSection.Box(headline, detail, null);
        }

        string doubt = result switch
        {
            { Low: < 0.5, High: > 0.5 } => ", but its interval includes both groups",
            { Score: > 0.5 - Slight and < 0.5 + Slight } => ", but only slightly",
            _ => "",
        };

        // A model of format 1 stores no verdict, and gives an outcome whatever its record.
        bool beatsChance = Statistics.Wilson((result.Sensitivity + result.Specificity) / 2, Math.Max(1, result.People), "people").Low > 0.5;
        return VerdictSection.Box(
            $"This session resembles the study's “{Html.Short(result.Outcome)}” group more{doubt}.",
            $"Its score is {result.Score:0.00}, with a 95 % interval of {result.Low:0.00} to {result.High:0.00}.",
            null,
            VerdictSection.Gauge(
                Html.Dot(result.Score, (result.Low, result.High), 0.5), $"0: like “{other}”", "0.5: undecided", $"1: like “{positive}”"),
            Html.Paragraph(
                "The score is not the chance of having a condition. "
                + "Its interval covers the spread of this session's trials, not the model's own errors."),
            Html.Paragraph(beatsChance ? "" : "On the study's own people, this model is not shown to do better than guessing.", "warning"));
    }

    private (string Headline, string Detail) Inconclusive(ScreeningResult result) => result.Reason switch
    {
        InconclusiveReason.UnprovenModel => (
            "Inconclusive: this model is not shown to work.",
            model.Provenance.HeldOut is { Reason: [_, ..] reason }
                ? reason
                : "On its own study's held-out people it did not clearly beat guessing, so no score is given. "
                    + "Recording again will not help: the study needs more people."),
        InconclusiveReason.UnfamiliarRecording => (
            "Inconclusive: this recording is unlike the study's.",
            "Its amplitudes, spectrum or differences between electrodes lie far outside those of everyone in the study, "
                + "so no score is given. Check the device, the electrodes, the reference and the unit."),
        _ => (
            "Inconclusive: too few usable trials.",
            $"The recording has {Words.Count(result.TrialsUsed, "usable trial")}, and {result.TrialsNeeded} are needed, "
                + "so no score is given. "
                + (result.TrialsRejected > 0
                    ? "Check the electrodes' contact, and record again."
                    : "Record the study's whole task, with its markers.")),
    };

    private static Markup Record(ScreeningResult result, string positive, string other)
    {
        if (result.People == 0)
        {
            return Markup.None;
        }

        int smallerGroup = Math.Max(1, Math.Min(result.PositivePeople, result.People - result.PositivePeople));
        var sensitivity = new Interval(result.SensitivityInterval.Low, result.SensitivityInterval.High, "people");
        var specificity = new Interval(result.SpecificityInterval.Low, result.SpecificityInterval.High, "people");
        return Html.Section(
            "How often this model is right",
            $"Measured on the study's {Words.People(result.People)}, each held out from training. "
            + "With other people, equipment or tasks it may do worse.",
            Html.Tiles(
                ("Sensitivity", Words.Percent(result.Sensitivity),
                    $"of “{positive}” were recognised; 95 % interval {Words.Range(sensitivity)}"),
                ("Specificity", Words.Percent(result.Specificity),
                    $"of “{other}” were recognised; 95 % interval {Words.Range(specificity)}"),
                ("People", $"{result.People:N0}", $"one person moves a figure by up to {100.0 / smallerGroup:0.#} points")));
    }

    private static string Reason(SignalFault fault) => fault switch
    {
        SignalFault.Gap => "Samples were missing",
        SignalFault.LeadOff => "An electrode was off",
        SignalFault.Railed => "An input was at its limit",
        SignalFault.Flat => "An input was flat",
        SignalFault.Mains => "Mains hum",
        SignalFault.Blink => "A blink or movement",
        SignalFault.Muscle => "Muscle activity",
        SignalFault.ReferenceOff => "The reference was loose",
        SignalFault.LateMarker => "A marker came too late",
        _ => "Marked as bad in the recording",
    };

    private Markup Trials(ScreeningResult result)
    {
        List<object[]> reasons =
        [
            .. from same in _rejected.GroupBy(trial => trial.Fault, trial => trial.Channel)
               orderby same.Count() descending
               let sites = same.OfType<string>().CountBy(name => name).OrderByDescending(site => site.Value).Take(MaxSites)
               select new object[] { Reason(same.Key), string.Join(", ", sites.Select(site => Html.Short(site.Key, 12))),
                   $"{same.Count():N0}" },
        ];
        if (result.TrialsRejected > _rejected.Count)
        {
            reasons.Add(["The model gave no score", "", $"{result.TrialsRejected - _rejected.Count:N0}"]);
        }

        return Html.Section(
            "Trials",
            model.IsEventLocked ? "" : $"A trial here is a window of {model.WindowSeconds:0.##} s, taken every {model.HopSeconds:0.##} s.",
            Html.Columns(
                Html.Tiles(
                    ("Used", $"{result.TrialsUsed:N0}", $"at least {result.TrialsNeeded:N0} are needed"),
                    ("Rejected", $"{result.TrialsRejected:N0}", $"of {result.TrialsUsed + result.TrialsRejected:N0}")),
                Html.Table(["Why rejected", "Mostly at", " Trials"], reasons)));
    }
}
