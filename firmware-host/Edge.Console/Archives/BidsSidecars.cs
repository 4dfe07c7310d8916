using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Console.Input;
using Edge.Console.Protocols;
using Edge.Console.Signals;
using Edge.Console.Storage;
using Edge.Console.Studies;
using Edge.Recordings;
using Edge.Recordings.Edf;

namespace Edge.Console.Archives;

/// <summary>The names and small files of BIDS 1.9 for EEG.</summary>
internal static class BidsSidecars
{
    private const string Unknown = "n/a";

    /// <summary>
    /// The label of each person's or session's code, which may have only ASCII letters and digits. A code in another script, or one
    /// that would share its label, gains a digest.
    /// </summary>
    public static Dictionary<string, string> Labels(IEnumerable<string> codes)
    {
        Dictionary<string, string> labels = [];
        foreach (var alike in codes.Distinct().GroupBy(code => string.Concat(code.Where(char.IsAsciiLetterOrDigit))))
        {
            foreach (string code in alike)
            {
                bool isDistinct = code == alike.Key || (Ascii.IsValid(code) && alike.Count() == 1);
                labels[code] = isDistinct ? alike.Key : $"{alike.Key}x{Names.Digest(code)[..8]}";
            }
        }

        return labels;
    }

    public static string TaskLabel(StudyEntry study) => study.Protocol.Replace("-", "", StringComparison.Ordinal);

    public static string Description(StudyEntry study, bool isSynthetic) => Text(new JsonObject
    {
        ["Name"] = isSynthetic ? $"{study.Title} (holds synthetic data)" : study.Title,
        ["BIDSVersion"] = "1.9.0",
        ["DatasetType"] = "raw",
    });

    public static string Readme(StudyEntry study) => $"""
        {study.Title}

        EEG recorded with Edge, a research tool and not a medical device. It is personal data.

        participants.tsv gives each person's own code, group and details.
        Screening sessions are named acq-screening. Leave them out of training, as edge-trainer does.
        Where samples were lost, a file holds its last value, and events.tsv has a BAD_ACQ_SKIP row.
        {ArchiveIndex.Folder} holds the protocol, the models, the results, and the runs that were left out of training.
        To pool or restore the study, import this archive, still zipped, on the console's Study screen.

        """;

    public static string ParticipantColumns() => Columns(
        ("code", "The participant's code in Edge"),
        ("group", "The group in the cohort"),
        ("note", "The operator's note"),
        ("age", "The participant's age, in years"),
        ("sex", "female, male or other"),
        ("site", "Where the participant was recorded"),
        ("consent", "How or when the participant consented"));

    public static string EventColumns() => Columns(
        ("trial_type", "The stimulus, cue or marker. BAD marks a stretch of bad or missing signal."),
        ("response", "The first answer, yes or no, that came 0.1 s or more after the stimulus"),
        ("correct", "1 if that answer was right, and 0 if it was wrong"));

    public static string Eeg(StudyEntry study, RecordingEntry run, Recording recording, ContinuousBdf file) => Text(new JsonObject
    {
        ["TaskName"] = TaskLabel(study),
        ["TaskDescription"] = run.Origin == Origin.Synthetic ? $"{run.Title}. Synthetic data, of no real person." : run.Title,
        ["Instructions"] = study.Frozen?.Instructions ?? Unknown,
        ["SamplingFrequency"] = recording.Rate,
        ["EEGChannelCount"] = recording.Channels.Count(channel => channel.Kind == ChannelKind.Eeg),
        ["EEGReference"] = Unknown,
        ["PowerLineFrequency"] = Unknown,
        ["SoftwareFilters"] = Unknown,
        ["RecordingDuration"] = file.Seconds,
        ["RecordingType"] = file.IsContinuous ? "continuous" : "discontinuous",
    });

    public static string Channels(Recording recording)
    {
        Table table = Table.Tsv("name", "type", "units");
        foreach (Channel channel in recording.Channels)
        {
            table.Add(channel.Name, channel.Kind == ChannelKind.Other ? "MISC" : channel.Kind.ToString().ToUpperInvariant(), channel.Unit);
        }

        return table.ToString();
    }

    /// <summary>One row for each event and each gap. An n-back answer goes in its stimulus's row.</summary>
    public static string Events(RecordingEntry run, Recording recording, ContinuousBdf file, bool isNBack)
    {
        var scorecard = new Scorecard();
        foreach (Marker marker in isNBack ? recording.Events : [])
        {
            scorecard.Add(marker.Label, marker.Onset);
        }

        var answers = new Queue<Answer>(scorecard.Answers);
        Table table = Table.Tsv("onset", "duration", "trial_type", "response", "response_time", "correct");
        var events = recording.Events.Concat(UnmarkedStretches(run, recording, file)).OrderBy(marker => marker.Onset);
        foreach (Marker marker in events.Where(marker => !(isNBack && marker.Label is Scorecard.Yes or Scorecard.No)))
        {
            Answer? answer = isNBack && marker.Label is Protocol.Target or Protocol.NonTarget ? answers.Dequeue() : null;
            if (answer?.SaidYes is { } yes)
            {
                int correct = yes == answer.IsTarget ? 1 : 0;
                table.Add(marker.Onset, marker.Duration, marker.Label, yes ? "yes" : "no", answer.ReactionSeconds, correct);
            }
            else
            {
                table.Add(marker.Onset, marker.Duration, marker.Label, null, null, null);
            }
        }

        return table.ToString();
    }

    /// <summary>The label of a whole recording, its gaps, and the padding that fills its last record.</summary>
    private static IEnumerable<Marker> UnmarkedStretches(RecordingEntry run, Recording recording, ContinuousBdf file)
    {
        if (run.Label is not null)
        {
            yield return new Marker(0, recording.Seconds, run.Label);
        }

        var tail = new Gap(recording.Seconds, file.Seconds - recording.Seconds);
        foreach (Gap gap in RecordingView.Gaps(recording).Append(tail).Where(gap => gap.Duration > 0.5 / recording.Rate))
        {
            yield return new Marker(gap.Onset, gap.Duration, Padding.Label);
        }
    }

    private static string Columns(params (string Name, string Description)[] columns)
    {
        var json = new JsonObject();
        foreach (var (name, description) in columns)
        {
            json[name] = new JsonObject { ["Description"] = description };
        }

        return Text(json);
    }

    private static string Text(JsonObject json) => json.ToJsonString(Indented) + "\n";

    private static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true };
}
