using System.Text.RegularExpressions;
using Edge.Core.Models;
using Edge.Core.Signal;

namespace Edge.Training.Windows;

/// <summary>What an event's name says about its part in the experiment.</summary>
internal static partial class EventNames
{
    /// <summary>GDF's codes for the start of a trial, and for a trial that an expert rejected. OpenViBE uses them too.</summary>
    public const string GdfTrial = "768", GdfRejected = "1023";

    // GDF's end of a trial, and OpenViBE's end of a trial and of a visual stimulation.
    private static readonly string[] StopCodes = ["800", "32774", "32780"];
    private static readonly string[] StopWords = "stop stopped end ended off offset finish finished done".Split(' ');

    private static readonly string[] PreludeWords =
        "start begin new trial fixation fix cross beep get ready prepare experiment run block session".Split(' ');

    private static readonly string[] TaskWords =
        "left right hand hands fist foot feet tongue imagery imagine rest relax open closed arithmetic count".Split(' ');

    private static readonly string[] StimulusWords = "target nontarget standard deviant oddball novel face house p300 n170 erp".Split(' ');

    /// <summary>GDF's cues for imagined movement.</summary>
    public static Dictionary<string, string> GdfCues { get; } =
        new() { ["769"] = "left", ["770"] = "right", ["771"] = "feet", ["772"] = "tongue", ["774"] = "down", ["780"] = "up" };

    /// <summary>Such as "stop", "trial_end" or "StimOff".</summary>
    public static bool IsStop(string label) => StopCodes.Contains(label) || WordsOf(label).Any(StopWords.Contains);

    /// <summary>Whether it ends the task before it: a stop, or the start of a rest.</summary>
    public static bool EndsTask(string label) => IsStop(label) || IdleNames.IndexAmong([label]) >= 0;

    /// <summary>Such as "trial_start" or "fixation cross", which come before every class alike.</summary>
    public static bool IsPrelude(string label) => WordsOf(label) is [_, ..] words && words.All(PreludeWords.Contains);

    public static bool IsTask(string name) => WordsOf(name).Any(TaskWords.Contains) || FlickerNames.Parse(name) is not null;

    public static bool IsStimulus(string name) => WordsOf(name).Any(StimulusWords.Contains);

    /// <summary>The fields of a JSON marker; none for any other.</summary>
    public static List<(string Name, string Value)> FieldsOf(string label)
    {
        List<(string, string)> fields = [];
        ReadOnlySpan<char> rest = MarkerPattern.IsRecord(label) ? label : "";
        while (MarkerPattern.NextField(ref rest, out ReadOnlySpan<char> name, out ReadOnlySpan<char> value))
        {
            fields.Add((name.ToString(), value.ToString()));
        }

        return fields;
    }

    private static string[] WordsOf(string label)
    {
        string text = MarkerPattern.IsRecord(label) ? string.Join(' ', FieldsOf(label).Select(field => field.Value)) : label;
        return [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];
    }

    // A capital starts a word, as in "TrialEnd". A number is a word too, so that "trial 1" is not the same for every class.
    [GeneratedRegex(@"[PpNn]\d{3}|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+")]
    private static partial Regex Word();
}
