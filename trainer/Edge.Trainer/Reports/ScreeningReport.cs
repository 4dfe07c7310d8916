using Edge.Core.Decisions;
using Edge.Core.Languages;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Trainer.Pages;
using Edge.Trainer.Recordings;
using Edge.Training.Evaluating;

namespace Edge.Trainer.Reports;

/// <summary>The page of `screen`: one sheet of paper, in the participant's language.</summary>
internal sealed class ScreeningReport(Model model, Language? language = null)
{
    private const int MaxSites = 3;
    private const double Slight = 0.1;
    private readonly Language _words = language ?? Language.English;
    private readonly List<(double Time, SignalFault Fault, string? Channel)> _seen = [];

    /// <summary>Notes a trial's time, and why it was rejected if it was.</summary>
    public void Count(Decision decision)
    {
        if (!decision.IsOutsideCondition)
        {
            _seen.Add((decision.Time, SignalFaults.Gravest(decision.Fault), decision.FaultChannel));
        }
    }

    /// <param name="result">Over the decisions that were counted.</param>
    /// <param name="modelPath">Only its name is shown.</param>
    /// <param name="recordingPath">Likewise.</param>
    /// <param name="recording">For the spectrum.</param>
    public string Write(ScreeningResult result, string modelPath, string recordingPath, Recording? recording = null)
    {
        // What came before a condition's first marker was counted at first, and then forgotten.
        _seen.RemoveRange(0, Math.Max(0, _seen.Count - result.TrialsUsed - result.TrialsRejected));
        string positive = Group(result.Positive);
        string other = Group(model.Classes.First(name => name != result.Positive));
        string name = Html.Short(Path.GetFileName(Path.TrimEndingDirectorySeparator(recordingPath)), 80);
        IEnumerable<double> clean = _seen.Where(trial => trial.Fault == SignalFault.None).Select(trial => trial.Time);
        return Page.Write(
            _words,
            _words.Say("result.title"),
            recording?.IsSynthetic == true ? _words.Say("sheet.synthetic", ("name", name)) : name,
            Outcome(result, positive, other),
            Html.Paragraph(_words.Say("sheet.caveat"), "warning"),
            SpectrumSection.Of(recording is null ? null : RestSpectrum.Of(recording, model, clean), model, _words),
            Signal(result),
            Record(result, positive, other),
            Html.Section(_words.Say("result.model"), "", Html.Facts(
                (_words.Say("sheet.file"), Html.Short(Path.GetFileName(modelPath), 80)),
                (_words.Say("sheet.made-from"), _words.Say(
                    "sheet.origin",
                    ("recipe", Html.Short(model.Provenance.Recipe)),
                    ("seed", model.Provenance.Seed),
                    ("hash", model.Provenance.DataHash))),
                (_words.Say("sheet.condition"), model.Rule.Cohort?.Condition is { } condition ? Group(condition.Marker) : null),
                (_words.Say("sheet.electrodes"), Html.Short(string.Join(", ", model.Channels), 160)))));
    }

    private string Group(string name) => Html.Short(_words.Translate(name));

    private string Percent(double share) => _words.Say("unit.percent", ("number", $"{100 * share:0}"));

    /// <summary>So many trials, or for sliding windows the seconds that they stand for.</summary>
    private string Amount(int trials) =>
        model.SecondsOf(trials) is { } seconds ? _words.Say("unit.seconds", ("number", $"{seconds:#,0.#}")) : $"{trials:N0}";

    private Markup Outcome(ScreeningResult result, string positive, string other)
    {
        if (result.Outcome is null)
        {
            (string why, string detail) = Inconclusive(result);
            return VerdictSection.Box(why, detail, null);
        }

        (string, object) group = ("group", Group(result.Outcome));
        string headline = result switch
        {
            { Low: < 0.5, High: > 0.5 } => _words.Say("sheet.resembles-unclearly", group),
            { Score: > 0.5 - Slight and < 0.5 + Slight } => _words.Say("sheet.resembles-slightly", group),
            _ => _words.Say("sheet.resembles", group),
        };

        // A model of format 1 stores no verdict, and gives an outcome whatever its record.
        bool beatsChance = Statistics.Wilson((result.Sensitivity + result.Specificity) / 2, Math.Max(1, result.People), "people").Low > 0.5;
        return VerdictSection.Box(
            headline,
            _words.Say("sheet.score", ("score", $"{result.Score:0.00}"), ("low", $"{result.Low:0.00}"), ("high", $"{result.High:0.00}")),
            null,
            VerdictSection.Gauge(
                Html.Dot(result.Score, (result.Low, result.High), 0.5),
                _words.Say("sheet.like", ("score", 0), ("group", other)),
                _words.Say("sheet.undecided"),
                _words.Say("sheet.like", ("score", 1), ("group", positive))),
            Html.Paragraph(_words.Say("sheet.score-meaning")),
            Html.Paragraph(beatsChance ? "" : _words.Say("result.unproven-model"), "warning"));
    }

    private (string Headline, string Detail) Inconclusive(ScreeningResult result) => result.Reason switch
    {
        InconclusiveReason.UnprovenModel => (
            _words.Say("sheet.unproven"),
            model.Provenance.HeldOut is not { Reason: [_, ..] reason } ? _words.Say("sheet.unproven-why")
            : _words.Tag == LanguageFile.EnglishTag ? reason
            : _words.Say("sheet.confounded")),
        InconclusiveReason.UnfamiliarRecording => (_words.Say("sheet.unfamiliar"), _words.Say("sheet.unfamiliar-why")),
        _ => (_words.Say("sheet.too-little"), $"{Shortfall(result)} {Remedy(result)}"),
    };

    private string Shortfall(ScreeningResult result)
    {
        (string, object)[] amounts = [("used", Amount(result.TrialsUsed)), ("needed", Amount(result.TrialsNeeded))];
        return model.IsEventLocked ? _words.Say("sheet.too-few-trials", amounts) : _words.Say("sheet.too-few-seconds", amounts);
    }

    private string Remedy(ScreeningResult result) =>
        result.TrialsRejected > 0 ? _words.Say("sheet.check-contact") : _words.Say("sheet.record-whole-task");

    private Markup Record(ScreeningResult result, string positive, string other)
    {
        if (result.People == 0)
        {
            return Markup.None;
        }

        int smallerGroup = Math.Max(1, Math.Min(result.PositivePeople, result.People - result.PositivePeople));
        return Html.Section(
            _words.Say("sheet.record"),
            _words.Say("sheet.record-lead", ("people", $"{result.People:N0}")),
            Html.Tiles(
                (_words.Say("result.sensitivity"), Percent(result.Sensitivity), Recognised(positive, result.SensitivityInterval)),
                (_words.Say("result.specificity"), Percent(result.Specificity), Recognised(other, result.SpecificityInterval)),
                (_words.Say("sheet.people"), $"{result.People:N0}",
                    _words.Say("sheet.one-person", ("points", $"{100.0 / smallerGroup:0.#}")))));

        string Recognised(string group, (double Low, double High) interval) =>
            _words.Say("sheet.recognised", ("group", group), ("low", $"{100 * interval.Low:0}"), ("high", $"{100 * interval.High:0}"));
    }

    private string Reason(SignalFault fault) => fault switch
    {
        SignalFault.Gap => _words.Say("fault.gap"),
        SignalFault.LeadOff => _words.Say("fault.lead-off"),
        SignalFault.Railed => _words.Say("fault.railed"),
        SignalFault.Flat => _words.Say("fault.flat"),
        SignalFault.Mains => _words.Say("fault.mains"),
        SignalFault.Blink => _words.Say("fault.blink"),
        SignalFault.Muscle => _words.Say("fault.muscle"),
        SignalFault.ReferenceOff => _words.Say("fault.reference-off"),
        SignalFault.LateMarker => _words.Say("fault.late-marker"),
        SignalFault.Bridged => _words.Say("fault.bridged"),
        SignalFault.Swapped => _words.Say("fault.swapped"),
        SignalFault.Marked => _words.Say("fault.marked"),
        _ => _words.Say("fault.unfamiliar"),
    };

    private Markup Signal(ScreeningResult result)
    {
        (double Time, SignalFault Fault, string? Channel)[] rejected = [.. _seen.Where(trial => trial.Fault != SignalFault.None)];
        List<object[]> reasons =
        [
            .. from same in rejected.GroupBy(trial => Reason(trial.Fault), trial => trial.Channel)
               orderby same.Count() descending
               let sites = same.OfType<string>().CountBy(name => name).OrderByDescending(site => site.Value).Take(MaxSites)
               select new object[] { same.Key, string.Join(", ", sites.Select(site => Html.Short(site.Key, 12))), Amount(same.Count()) },
        ];
        if (result.TrialsRejected > rejected.Length)
        {
            reasons.Add([_words.Say("fault.no-score"), "", Amount(result.TrialsRejected - rejected.Length)]);
        }

        string title = model.IsEventLocked ? _words.Say("result.trials") : _words.Say("result.signal");
        return Html.Section(
            title,
            "",
            Html.Columns(
                Html.Tiles(
                    (_words.Say("sheet.used"), Amount(result.TrialsUsed),
                        _words.Say("sheet.needed", ("amount", Amount(result.TrialsNeeded)))),
                    (_words.Say("sheet.rejected"), Amount(result.TrialsRejected),
                        _words.Say("sheet.of-all", ("amount", Amount(result.TrialsUsed + result.TrialsRejected))))),
                Html.Table([_words.Say("sheet.why-rejected"), _words.Say("sheet.mostly-at"), $" {title}"], reasons)));
    }
}
