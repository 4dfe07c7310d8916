using System.Globalization;
using Edge.Console.Storage;

namespace Edge.Console.Studies;

/// <summary>How one thing that shows in EEG, or a person's consent, is spread over a study's groups.</summary>
/// <param name="Factor">Its name.</param>
/// <param name="Groups">A few words for each group.</param>
/// <param name="Warning">Set if the factor goes with the group.</param>
internal sealed record Balance(string Factor, Dictionary<string, string> Groups, string? Warning)
{
    /// <summary>Three tenths of the way from chance to certainty, which is where the trainer starts to suspect a confound.</summary>
    private const double MinTelling = 0.65;

    private const int MaxLevelsShown = 3;

    /// <summary>For each study with groups. It warns while more people can still be enrolled; the verdict is the trainer's.</summary>
    public static Dictionary<string, Balance[]> OfStudies(Library library) => library.Recordings.All
        .Where(run => run is { Model: null, Excluded: false, Group: not null, Study: not null })
        .GroupBy(run => run.Study!)
        .ToDictionary(runs => runs.Key, runs => Of(runs, library.NoteOf));

    private static Balance[] Of(IEnumerable<RecordingEntry> runs, Func<string, PersonNote> noteOf)
    {
        Person[] people = [.. runs.OrderBy(run => run.Created).DistinctBy(run => run.Participant).Select(Describe)];
        return
        [
            Ages(people),
            Levels("sex", people, person => person.Note.Sex, "Add people to each group of the sex that it lacks."),
            Levels("site", people, person => person.Note.Site, "Record both groups at every site."),
            Levels("day", people, person => person.Day, "Record both groups on every day."),
            Levels("consent", people, person => person.Note.Consent, fix: null),
        ];

        Person Describe(RecordingEntry run) => new(
            run.Group!,
            noteOf(run.Participant),
            run.DateIsUnknown ? null : run.Created.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
    }

    private static Balance Ages(Person[] people)
    {
        Person[] known = [.. people.Where(person => person.Note.Age is not null)];
        static double AgeOf(Person person) => person.Note.Age!.Value;
        string Summarise(Person[] group)
        {
            double[] ages = [.. group.Select(AgeOf)];
            return string.Create(CultureInfo.InvariantCulture, $"mean {ages.Average():0} ({ages.Min():0}–{ages.Max():0})");
        }

        double score = Telling(known, (person, others) => -Math.Abs(AgeOf(person) - others.Average(AgeOf)));
        return new("age", Words(people, known, Summarise), Warn("age", score, "Add people to each group at the ages that it lacks."));
    }

    private static Balance Levels(string factor, Person[] people, Func<Person, string?> level, string? fix)
    {
        Person[] known = [.. people.Where(person => level(person) is not null)];
        string Summarise(Person[] group)
        {
            var counts = group.CountBy(person => level(person)!).OrderBy(count => (-count.Value, count.Key)).ToList();
            int rest = counts.Skip(MaxLevelsShown).Sum(count => count.Value);
            return string.Join(", ", counts.Take(MaxLevelsShown).Select(count => $"{count.Key}: {count.Value}"))
                + (rest > 0 ? $", others: {rest}" : "");
        }

        double score = Telling(known, (person, others) => others.Average(other => level(other) == level(person) ? 1.0 : 0));
        return new(factor, Words(people, known, Summarise), Warn(factor, score, fix));
    }

    private static Dictionary<string, string> Words(Person[] people, Person[] known, Func<Person[], string> summarise) =>
        people.CountBy(person => person.Group).ToDictionary(group => group.Key, group =>
            known.Where(person => person.Group == group.Key).ToArray() switch
            {
                [] => "",
                var some when some.Length < group.Value => $"{summarise(some)}; {group.Value - some.Length} not given",
                var all => summarise(all),
            });

    private static string? Warn(string factor, double score, string? fix) => fix is null || score < MinTelling
        ? null
        : string.Create(CultureInfo.InvariantCulture, $"The {factor} alone tells the group of {100 * score:0} % of people. {fix}");

    /// <summary>The balanced accuracy of putting each person in the group whose other members they are most like.</summary>
    private static double Telling(Person[] people, Func<Person, IEnumerable<Person>, double> likeness)
    {
        Person[][] groups = [.. people.GroupBy(person => person.Group, (_, members) => members.ToArray())];
        if (groups.Length != 2 || groups.Any(group => group.Length < Dataset.MinPeoplePerGroup))
        {
            return 0;
        }

        return groups.Index().Average(group => group.Item.Average(person =>
        {
            double own = likeness(person, group.Item.Where(other => !ReferenceEquals(other, person)));
            return (1 + Math.Sign(Math.Round(own - likeness(person, groups[1 - group.Index]), 9))) / 2.0;
        }));
    }

    private sealed record Person(string Group, PersonNote Note, string? Day);
}
