using Edge.Core.Scoring;
using Edge.Core.Stages;

namespace Edge.Training.Classifiers;

internal enum Voting
{
    OneVersusRest,
    OneVersusOne,
}

/// <summary>How several classes are put to binary machines.</summary>
/// <param name="Sides">For each machine and class: +1, −1, or 0 if the machine ignores the class.</param>
/// <param name="Tally">From the machines' margins to class scores.</param>
internal sealed record Ballot(int[][] Sides, Stage Tally)
{
    public static Ballot For(Voting voting, int classes)
    {
        int[] all = [.. Enumerable.Range(0, classes)];
        return classes == 2 ? new Ballot([[-1, 1]], new Linear(Shape.Vector(1), [-1, 1], [0, 0]))
            : voting == Voting.OneVersusRest
                ? new Ballot([.. all.Select(k => Array.ConvertAll(all, c => c == k ? 1 : -1))], new Chain(Shape.Vector(classes)))
            : new Ballot(
                [.. all.SelectMany(i => all[(i + 1)..].Select(j => Array.ConvertAll(all, c => c == i ? 1 : c == j ? -1 : 0)))],
                new PairVote(classes));
    }

    /// <summary>One of the machines alone, with its margin as the only score.</summary>
    public Ballot Only(int machine) => new([Sides[machine]], new Chain(Shape.Vector(1)));
}
