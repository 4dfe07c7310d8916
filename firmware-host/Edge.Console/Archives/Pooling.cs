using System.Net;
using System.Text.Json;
using Edge.Console.Input;
using Edge.Console.Storage;
using Edge.Console.Studies;

namespace Edge.Console.Archives;

/// <summary>The answers to what an import may ask.</summary>
/// <param name="SamePeople">A code that both sides use, with no recording in common, is one person.</param>
/// <param name="Suffix">Such a code is two people, and the archive's gets this after a dash.</param>
/// <param name="Erase">People whom the other console erased may be erased here.</param>
/// <param name="Take">The conflicts that the archive wins, or <see cref="All"/>. This library wins the rest.</param>
internal sealed record PoolingAnswers(
    bool SamePeople = false, string? Suffix = null, bool Erase = false, IReadOnlyList<string>? Take = null)
{
    public const string All = "all";
}

/// <summary>What must be answered before an import can go on.</summary>
/// <param name="Codes">Those that both sides use, with no recording in common.</param>
/// <param name="Erasures">People here whom the other console erased.</param>
/// <param name="Conflicts">Where the two disagree about one person.</param>
internal sealed record PoolingQuestion(IReadOnlyList<string> Codes, IReadOnlyList<string> Erasures, IReadOnlyList<Conflict> Conflicts);

/// <summary>Works out who is who between an archive and the library, and who has been erased. It changes nothing.</summary>
internal sealed class Pooling
{
    private const int MaxNamed = 10;

    private readonly Library _library;
    private readonly Roster _roster;
    private readonly ArchiveIndex _index;

    /// <exception cref="RefusalException">Something has to be answered first.</exception>
    public Pooling(Library library, ArchiveIndex index, PoolingAnswers answers)
    {
        _library = library;
        _roster = new Roster(library);
        _index = index;
        ILookup<string, RecordingEntry> arriving = index.Recordings.Select(run => run.Entry).ToLookup(run => run.Participant);
        FindErased(arriving, library.Recordings.All.ToLookup(run => run.Participant));

        IGrouping<string, RecordingEntry>[] people = [.. arriving.Where(person => !ErasedThere.Contains(person.Key))];
        MatchCodes(people, answers);
        Conflicts = new ConflictFinder(library, index, Codes).Find(people.Where(person => !ErasedHere.Contains(Codes[person.Key])));
        Taken = [.. Conflicts.Where(conflict => answers.Take?.Any(id => id == conflict.Id || id == PoolingAnswers.All) == true)];
        Ask([], answers.Erase ? [] : [.. ErasedHere.Order()], answers.Take is null ? Conflicts : []);
    }

    /// <summary>The archive's codes of erased people. Nothing of theirs is added.</summary>
    public HashSet<string> ErasedThere { get; } = [];

    /// <summary>The library's codes of people to erase.</summary>
    public HashSet<string> ErasedHere { get; } = [];

    /// <summary>The code in this library of each other person in the archive.</summary>
    public Dictionary<string, string> Codes { get; } = [];

    public IReadOnlyList<Conflict> Conflicts { get; }

    public IReadOnlyList<Conflict> Taken { get; }

    private ErasedIds Erased => field ??= new ErasedIds([.. _library.Erasures.All, .. _index.Erasures]);

    public bool Admits(RecordingEntry run) => Codes.ContainsKey(run.Participant);

    public bool Admits(ModelEntry model) => !Erased.Covers(model) && !ErasedThere.Overlaps(model.Source?.Participants ?? []);

    private static void Ask(IReadOnlyList<string> codes, IReadOnlyList<string> erasures, IReadOnlyList<Conflict> conflicts)
    {
        (IReadOnlyList<string> Items, string Before, string After)[] parts =
        [
            (codes, "This library also uses the codes ", ". Say whether they are the same people, or give the archive's a suffix."),
            (erasures, "The other console has erased ", ". Importing erases them here too, with the models that learnt from them."),
            ([.. conflicts.Select(conflict => conflict.ToString())], "The two disagree: ", ". Say which is right."),
        ];
        string message = string.Join(' ', parts.Where(part => part.Items.Count > 0).Select(part =>
            $"{part.Before}{string.Join("; ", part.Items.Take(MaxNamed))}{(part.Items.Count > MaxNamed ? " and more" : "")}{part.After}"));
        if (message.Length > 0)
        {
            var question = new PoolingQuestion(codes, erasures, conflicts);
            throw new RefusalException(HttpStatusCode.PreconditionRequired, message)
            {
                Question = JsonSerializer.SerializeToNode(question, ArchiveJson.Default.PoolingQuestion),
            };
        }
    }

    /// <summary>One erased recording shows its whole person, on either side, and their other recordings may show more.</summary>
    private void FindErased(ILookup<string, RecordingEntry> there, ILookup<string, RecordingEntry> here)
    {
        bool Spread(ILookup<string, RecordingEntry> people, HashSet<string> erased)
        {
            int before = erased.Count;
            foreach (var person in people.Where(person => person.Any(run => Erased.Contains(run.Id))))
            {
                erased.Add(person.Key);
                Erased.Add(person.Select(run => run.Id));
            }

            return erased.Count > before;
        }

        Spread(there, ErasedThere);
        while (Spread(here, ErasedHere) && Spread(there, ErasedThere))
        {
            // Codes that were merged on one side link people on the other.
        }
    }

    private void MatchCodes(IEnumerable<IGrouping<string, RecordingEntry>> people, PoolingAnswers answers)
    {
        List<string> clashes = [];
        foreach (var person in people)
        {
            string[] known = [.. person.Select(run => _library.Recordings.Find(run.Id)?.Participant).OfType<string>()];
            if (known.Length > 0)
            {
                Codes[person.Key] = known.Contains(person.Key) ? person.Key : known[0];
            }
            else if (!_roster.Has(person.Key) || ErasedHere.Contains(person.Key) || answers.SamePeople)
            {
                Codes[person.Key] = person.Key;
            }
            else if (string.IsNullOrEmpty(answers.Suffix))
            {
                clashes.Add(person.Key);
            }
            else
            {
                Codes[person.Key] = SuffixedCode(person.Key, answers.Suffix);
            }
        }

        Ask(clashes, [], []);
    }

    private string SuffixedCode(string code, string suffix)
    {
        string suffixed = Names.Participant($"{code}-{suffix}");
        if (_roster.Has(suffixed) || _index.Recordings.Any(run => run.Entry.Participant == suffixed))
        {
            throw RefusalException.Conflict($"{suffixed} is in use too. Choose another suffix.");
        }

        return suffixed;
    }
}
