using Edge.Core.Signal;

namespace Edge.Training.Datasets;

/// <summary>A row of a drafted manifest. What is not known is empty.</summary>
internal sealed record DraftRow(string File, string Subject, string Session, string Run, string Label)
{
    public bool HasEvents { get; init; }

    /// <summary>The log beside it that holds its events.</summary>
    public string EventsFile { get; init; } = "";

    /// <summary>Its run, in a file that holds several.</summary>
    public string Variable { get; init; } = "";
}

/// <summary>Guesses subject, session, run and label from what a folder's paths have in common, and where they differ.</summary>
internal static class PathHints
{
    // With more files than this, names that never repeat are people and not classes.
    private const int MaxSingleClasses = 8;

    // Words for a task, a phase or a state, which are therefore nobody's name.
    private static readonly HashSet<string> TaskWords = new(
        ("left right up down forward back hand hands foot feet tongue rest resting relax relaxed idle baseline open closed eyes eo ec " +
        "focus focused math arithmetic count blink yes no train training test testing calibration online offline pre post before after " +
        "mi imagery motor movement ssvep erp p300 n170 oddball speller visual auditory filtered clean").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <param name="paths">Each recording's, from the folder that holds them all.</param>
    /// <param name="hasEvents">Whether events give each its classes.</param>
    /// <param name="notes">Told of a guess that could as well go the other way.</param>
    public static DraftRow[] Read(string[] paths, bool[] hasEvents, List<string> notes)
    {
        PathParts[] parts = WithPeople(WithoutShared(PathParts.Of(paths)), hasEvents, notes);
        string[] names = [.. parts.Select(part => Join(part.Name))], folders = [.. parts.Select(part => Join(part.Folder))];

        // A name that is every file's, or each file's own, tells no classes apart. Then the folder may; otherwise it is the person.
        bool namesSoundLikeClasses = parts.Any(part => part.Name.Any(IsTask));
        bool foldersGoFirst = !namesSoundLikeClasses && Divides(folders)
            && parts.All(part => part.Folder is [.., var last] && IsTask(last));
        bool namesAreClasses = Divides(names) && !foldersGoFirst
            && (namesSoundLikeClasses || names.Length <= MaxSingleClasses || names.Distinct(NameComparer.Instance).Count() < names.Length);
        bool foldersAreClasses = !namesAreClasses && Divides(folders) && !hasEvents.Contains(true);
        bool namesArePeople = !namesAreClasses && Divides(names);
        Dictionary<(string, string, string), int> runs = [];
        return [.. parts.Select(Row)];

        DraftRow Row(PathParts part, int i)
        {
            string subject = true switch
            {
                _ when part.Subject != "" => part.Subject,
                _ when namesArePeople => foldersGoFirst && names[i] != "" ? names[i] : Path.GetFileNameWithoutExtension(paths[i]),
                _ when !foldersAreClasses && !foldersGoFirst && folders[i] != "" => folders[i],
                _ => "1",
            };
            string ownLabel = namesAreClasses && !hasEvents[i] ? names[i] : "";
            string label = foldersAreClasses ? folders[i] : ownLabel;
            string session = part.Session == "" ? "1" : part.Session;
            int count = runs[(subject, session, label)] = runs.GetValueOrDefault((subject, session, label)) + 1;
            return new DraftRow(paths[i], subject, session, part.Run == "" ? $"{count}" : part.Run, label) { HasEvents = hasEvents[i] };
        }
    }

    // A frequency in every path is a rate or a filter.
    private static PathParts[] WithoutShared(PathParts[] parts)
    {
        string[] shared =
        [
            .. parts[0].Name.Where(word => word.EndsWith("hz", StringComparison.OrdinalIgnoreCase))
                .Where(word => parts.All(part => part.Name.Contains(word))),
        ];
        return Array.ConvertAll(parts, part => Without(part, shared));
    }

    // One number after different words may be different people: control/S1 and patient/S1, or ann_S1 and bob_S1.
    private static PathParts[] WithPeople(PathParts[] parts, bool[] hasEvents, List<string> notes)
    {
        string[] shared = [.. parts[0].Leading.Where(word => parts.All(part => part.Leading.Contains(word)))];
        string[][] own = [.. parts.Select(part => part.Leading.Where(word => !shared.Contains(word) && !IsTask(word)).ToArray())];
        string[] names = Array.ConvertAll(own, Join);
        bool shareNumbers = parts.Index().GroupBy(part => part.Item.Subject).Any(same => Divides(same.Select(part => names[part.Index])));
        if (names.Contains("") || !shareNumbers)
        {
            return parts;
        }

        if (names.Any(GroupNames.IsControl) && !names.Any(IsSingleLetterClass))
        {
            notes.Add(
                $"{Examples(names)} were taken for groups, each with people of its own. Correct 'subject' if they are the same people.");
            return [.. parts.Select((part, i) => part with { Subject = $"{names[i]}-{part.Subject}" })];
        }

        // Without another source of classes, the words are the classes.
        PathParts[] rest = [.. parts.Select((part, i) => Without(part, own[i]))];
        bool hasClasses = !hasEvents.Contains(false) || rest.Any(part => part.Folder.Concat(part.Name).Except(shared).Any(IsTask));
        if (!hasClasses || !parts.All(part => part.Subject is ['s' or 'S', ..]))
        {
            return parts;
        }

        notes.Add($"{Examples(names)} were taken for people, and {parts[0].Subject} for a sitting. Correct 'subject' if they are tasks.");
        return
        [
            .. rest.Select((part, i) => part with { Subject = names[i], Session = Join([part.Subject, part.Session]).TrimEnd('-') }),
        ];
    }

    // "c" stands for the controls, but not beside "a" and "b".
    private static bool IsSingleLetterClass(string name) => name is "a" or "A" or "b" or "B";

    private static PathParts Without(PathParts part, string[] words) => part with
    {
        Folder = Array.FindAll(part.Folder, word => !words.Contains(word)),
        Name = Array.FindAll(part.Name, word => !words.Contains(word)),
    };

    private static bool IsTask(string word) => TaskWords.Contains(word) || FlickerNames.Parse(word) is not null;

    private static bool Divides(IEnumerable<string> names) => names.Distinct(NameComparer.Instance).Count() > 1;

    private static string Examples(string[] names) => string.Join(" and ", names.Distinct().Take(2).Select(name => $"'{name}'"));

    private static string Join(string[] words) => string.Join('-', words);
}
