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
internal sealed record VotingScheme(int[][] Sides, Stage Tally)
{
    public static VotingScheme For(Voting voting, int classes)
    {
        if (classes == 2)
        {
            return new VotingScheme([[-1, 1]], new Linear(Shape.Vector(1), [-1, 1], [0, 0]));
        }

        int[] all = [.. Enumerable.Range(0, classes)];
        return voting == Voting.OneVersusRest
            ? new VotingScheme([.. all.Select(OneAgainstRest)], new Chain(Shape.Vector(classes)))
            : new VotingScheme([.. all.SelectMany(i => all[(i + 1)..].Select(j => Pair(i, j)))], new PairVote(classes));

        int[] OneAgainstRest(int k) => Array.ConvertAll(all, c => c == k ? 1 : -1);

        int[] Pair(int first, int second)
        {
            int[] sides = new int[classes];
            sides[first] = 1;
            sides[second] = -1;
            return sides;
        }
    }

    /// <summary>One of the machines alone, with its margin as the only score.</summary>
    public VotingScheme Only(int machine) => new([Sides[machine]], new Chain(Shape.Vector(1)));
}
