using System.Text.RegularExpressions;

namespace Edge.Training.Datasets;

/// <summary>What a path such as <c>s01/relax-1.edf</c> or <c>Relax_sub_1_trial2.mat</c> says. What it omits is empty.</summary>
/// <param name="Subject">The person's number.</param>
/// <param name="Session">The sitting's.</param>
/// <param name="Run">The run's.</param>
/// <param name="Folder">The other words of its folders.</param>
/// <param name="Name">The other words of its name.</param>
/// <param name="Leading">Those of the two that come before the person's number.</param>
internal sealed partial record PathParts(string Subject, string Session, string Run, string[] Folder, string[] Name, string[] Leading)
{
    // Words that hold a number are set aside, as letters of Unicode's private area, while the other numbers are taken out.
    private const char FirstStandIn = '\uE000';

    /// <summary>Takes each path apart.</summary>
    public static PathParts[] Of(string[] paths)
    {
        bool hasPhases = paths.Any(path => Kept().Matches(path).Any(word => IsPhase(word.Groups["phase"].Value)));
        bool numbersGroups = paths.Select(path => Member().Match(path).Groups["group"].Value.ToUpperInvariant()).Distinct().Count() > 1
            && paths.All(path => Member().IsMatch(path));
        return Array.ConvertAll(paths, path => Of(numbersGroups ? Member().Replace(path, "${group} sub${id}", 1) : path, hasPhases));
    }

    // In "10Hz-2" the number is a run. Phases are steps of at least a twelfth of a turn.
    private static bool IsPhase(string text) =>
        int.TryParse(text.TrimStart('-', '_'), out int degrees) && degrees >= 30 && degrees % 15 == 0;

    private static PathParts Of(string path, bool hasPhases)
    {
        List<string> kept = [];
        string rest = Kept().Replace(Extension().Replace(path.Replace('\\', '/'), ""), word =>
        {
            string phase = word.Groups["phase"].Value;
            kept.Add(word.Value[..^phase.Length] + (hasPhases ? phase.Replace('_', '-') : ""));
            return $"{(char)(FirstStandIn + kept.Count - 1)}{(hasPhases ? "" : phase)}";
        });
        string Extract(Regex pattern)
        {
            Match match = pattern.Match(rest);
            rest = pattern.Replace(rest, " ");
            return match.Groups["id"].Value;
        }

        string[] Words(string text) =>
        [
            .. Word().Matches(text).Select(word => kept.ElementAtOrDefault(word.Value[0] - FirstStandIn) ?? word.Value)
                .Where(word => word.ToLowerInvariant() is not ("task" or "eeg" or "raw" or "data" or "epo" or "trial" or "run")),
        ];

        Extract(DateOrTime());
        string session = Extract(SessionNumber()), run = Extract(RunNumber());
        string[] leading = Words(rest[..SubjectNumber().Match(rest).Index]);
        string subject = Extract(SubjectNumber());
        Extract(HourAndMinute());
        run = run == "" ? Extract(LastNumber()) : run;
        int slash = rest.LastIndexOf('/');
        return new PathParts(subject, session, run, Words(rest[..(slash + 1)]), Words(rest[(slash + 1)..]), leading);
    }

    [GeneratedRegex(@"\.[a-z]+(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Extension();

    // "7.5Hz", "8Hz-90", "class_1", "2-back".
    [GeneratedRegex(
        @"(?<![\d.])\d+(\.\d+)?[ _-]?hz(?![a-z])(?<phase>[-_]\d{1,3}(?!\d))?" +
        @"|(?<![a-z])(class|label|level|target|condition)[-_ ]?\d{1,3}(?!\d)|(?<![a-z\d])\d-?back",
        RegexOptions.IgnoreCase)]
    private static partial Regex Kept();

    // "patient3" beside "control3".
    [GeneratedRegex(@"(?<![a-z])(?<group>patient|control|healthy|hc)[-_ ]?(?<id>\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Member();

    // A date either way round with any time after it, or a time with its seconds.
    [GeneratedRegex(
        @"(?<!\d|ses-)((19|20)\d\d(?<a>[-_.]?)[01]\d\k<a>[0-3]\d|[0-3]?\d[-_.][0-3]?\d[-_.](19|20)\d\d)" +
        @"(([-_ t]*|[ _]at[ _])[0-2]?\d[-_.:h]?[0-5]\d([-_.:m]?[0-5]\d(\.\d+|s)?)?(z|\+\d\d[.:]?\d\d|[ _]?[ap]m)?(?![a-z]))?(?!\d)" +
        @"|(?<![a-z\d]|(sub|subj|subject)[-_ ])[0-2]\d[-_.:h][0-5]\d[-_.:m][0-5]\d(\.\d+|s)?(?!\d)",
        RegexOptions.IgnoreCase)]
    private static partial Regex DateOrTime();

    // Small hours are far more often two numbers, as in "01_02".
    [GeneratedRegex(@"(?<![a-z\d])(0?[7-9]|1\d|2[0-3])[-_.:h][0-5]\d([ _]?[ap]m)?[ _-]*$", RegexOptions.IgnoreCase)]
    private static partial Regex HourAndMinute();

    [GeneratedRegex(@"(?<![a-z])(?:(?:session|sess|ses|day)[-_ ]?(?<id>\d+)|ses-(?<id>[a-z0-9]+))", RegexOptions.IgnoreCase)]
    private static partial Regex SessionNumber();

    // A longer number is a time.
    [GeneratedRegex(@"(?<![a-z])(?:run|trial|block|rep|r)[-_ ]?(?<id>0*\d{1,3})(?!\d)", RegexOptions.IgnoreCase)]
    private static partial Regex RunNumber();

    [GeneratedRegex(
        @"(?<![a-z])(?:(?:subject|subj|sub|participant|patient)[-_ ]?(?<id>\d+)|sub-(?<id>[a-z0-9]+)|(?<id>[sp]\d+)" +
        @"|(?:subject|subj|participant|patient)(?!s(?![a-z]))[-_ ]?(?<id>[a-z])(?![a-z]))",
        RegexOptions.IgnoreCase)]
    private static partial Regex SubjectNumber();

    [GeneratedRegex(@"(?<!\d)(?<id>\d{1,3})[ _-]*$")]
    private static partial Regex LastNumber();

    [GeneratedRegex(@"\p{L}[\p{L}\p{M}\d]*|\p{Co}")]
    private static partial Regex Word();
}
