using System.Globalization;
using Edge.Core;
using Edge.Core.Languages;

namespace Edge.Console.Protocols;

/// <summary>One trial: a rest, and then what is shown. <c>Notice</c> is shown during the rest.</summary>
internal sealed record Trial(string Label, string Text, string? Example = null, string? Picture = null)
{
    public double RestSeconds { get; init; }

    public string? Notice { get; init; }
}

/// <summary>Turns a protocol into trials, in a new order each time.</summary>
/// <param name="protocol">What to present.</param>
/// <param name="pictures">The addresses of each category's pictures.</param>
/// <param name="random">The source of every choice.</param>
internal sealed class Planner(Protocol protocol, ILookup<string, string> pictures, Random random)
{
    /// <summary>That of the notices.</summary>
    public Language Language { get; init; } = Language.English;

    /// <summary>The trials of some runs, with a break between one run and the next.</summary>
    public List<Trial> Plan(int runs)
    {
        List<Trial> plan = [];
        for (int run = 0; run < runs; run++)
        {
            int first = plan.Count;
            plan.AddRange(
                Run().Select(trial => trial with { RestSeconds = protocol.RestSeconds + (random.NextDouble() * protocol.JitterSeconds) }));
            plan[first] = plan[first] with
            {
                RestSeconds = plan[first].RestSeconds + (run == 0 ? protocol.LeadInSeconds : protocol.BreakSeconds),
                Notice = run == 0 ? Language.Say("run.get-ready") : Language.Say("run.break", ("run", run + 1), ("runs", runs)),
            };
        }

        return plan;
    }

    private IEnumerable<Trial> Run() => protocol.Kind switch
    {
        ProtocolKind.Tasks or ProtocolKind.Flicker or ProtocolKind.Board => Balanced(protocol.Cues!).Select(Present),
        ProtocolKind.Rest => Enumerable.Range(0, protocol.Trials).Select(turn => Present(protocol.Cues![turn % protocol.Cues.Count])),
        ProtocolKind.Oddball => RareTargets().Select(isTarget => Present(protocol.Cues![isTarget ? 1 : 0])),
        ProtocolKind.NBack => Numbers(),
        _ => Pictures(),
    };

    private int Targets => Math.Max(1, (int)(protocol.Trials * protocol.TargetShare));

    private Trial Present(Cue cue) =>
        new(cue.Label, cue.Text, cue.Examples is [_, ..] examples ? examples[random.Next(examples.Count)] : null);

    /// <summary>Shuffles within rounds that hold each class once, so that slow drift cannot stand in for a class.</summary>
    private IEnumerable<T> Balanced<T>(IReadOnlyList<T> classes) => ShuffledRounds(classes).Take(protocol.Trials);

    private IEnumerable<T> ShuffledRounds<T>(IEnumerable<T> items)
    {
        while (true)
        {
            foreach (T item in Shuffled(items))
            {
                yield return item;
            }
        }
    }

    private T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] copy = [.. items];
        random.Shuffle(copy);
        return copy;
    }

    /// <summary>A shuffled mask of <paramref name="length"/> places, of which <paramref name="set"/> are true.</summary>
    private bool[] RandomMask(int set, int length) => Shuffled(Enumerable.Range(0, length).Select(index => index < set));

    /// <summary>A target always follows a standard, since the second of two targets evokes a smaller P300.</summary>
    private IEnumerable<bool> RareTargets() =>
        RandomMask(Targets, protocol.Trials - Targets).SelectMany(followed => followed ? [false, true] : (bool[])[false]);

    /// <summary>0-back: a target holds the digit 1. n-back: a target repeats the number n places before.</summary>
    private List<Trial> Numbers()
    {
        int back = protocol.Back;
        List<Trial> trials = [];
        foreach (bool isTarget in new bool[back].Concat(RandomMask(Targets, protocol.Trials - back)))
        {
            string? earlier = back > 0 && trials.Count >= back ? trials[^back].Text : null;
            bool LooksLikeTarget(string number) => back == 0 ? number.Contains('1') : number == earlier;
            string number = isTarget && earlier is not null ? earlier : DrawNumber(drawn => LooksLikeTarget(drawn) == isTarget);
            trials.Add(new Trial(isTarget ? Protocol.Target : Protocol.NonTarget, number));
        }

        return trials;
    }

    private string DrawNumber(Func<string, bool> fits) =>
        Enumerable.InfiniteSequence(0, 1).Select(_ => random.Next(1000, 10_000).ToString(CultureInfo.InvariantCulture)).First(fits);

    private IEnumerable<Trial> Pictures()
    {
        IReadOnlyList<string> categories = protocol.Classes(pictures.Select(category => category.Key));
        if (categories.Count < 2 || !categories.All(pictures.Contains))
        {
            string wanted = protocol.Cues is null ? "at least two categories" : string.Join(", ", categories);
            throw new InputException(protocol.Title, $"needs pictures in {wanted}", "Add them under Pictures, on the Calibrate screen.");
        }

        // No picture returns until the rest of its category has been shown.
        var decks = categories.ToDictionary(label => label, label => new Queue<string>(Balanced([.. pictures[label]])));
        return Balanced(categories).Select(label => new Trial(label, "", Picture: decks[label].Dequeue()));
    }
}
