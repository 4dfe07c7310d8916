using System.Globalization;
using Edge.Core.Signal;
using Edge.Recordings;
using Edge.Training.Windows;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Training.Evaluating;

/// <summary>
/// The order in which one person's recordings were made: by their start times, else by the sessions and runs that the manifest states,
/// else as it lists them.
/// </summary>
internal static class RecordingOrder
{
    // Two in a row is how a balanced order (ABBA) looks.
    private const int MinStreak = 3;

    // The last frames of a recording fit an autoregression, which foresees the frame that would come next.
    private const int EndFrames = 64, Order = 8;

    // Of the joins between listed recordings. With six recordings, luck gets this far less than once in a hundred.
    private const double MinSeamlessShare = 0.75;
    private const double MaxSeamErrors = 3;

    /// <summary>
    /// For each recording in a streak of one class, the streak's first recording. A streak is a stretch of time, just like a long block
    /// within one file.
    /// </summary>
    public static Dictionary<int, int> Streaks(TrialSet set) => People(set).SelectMany(own => Streaks(InTime(set, own))).ToDictionary();

    /// <summary>Whether only the manifest's run numbers say that classes took turns: it lists one class after another.</summary>
    public static bool RestsOnRunNumbers(TrialSet set) =>
        People(set).Any(own => !IsTimed(own) && Streaks(own).Count() == own.Length && !Streaks(InTime(set, own)).Any());

    /// <summary>Whether start times show each class recorded wholly before the next, in every person or across a cohort.</summary>
    public static bool HasClassesInSequence(TrialSet set) => set.IsCohort
        ? People(set).SelectMany(own => own).ToArray() is var all && IsTimed(all) && InSequence(ByStart(all))
        : People(set) is [_, ..] people && people.All(own => InSequence(InTime(set, own)));

    private static bool InSequence(Take[] takes) => takes.All(take => take.Class is not null)
        && takes.Zip(takes.Skip(1)).Count(pair => pair.First.Class != pair.Second.Class) < takes.DistinctBy(take => take.Class).Count();

    private static Take[][] People(TrialSet set) =>
    [
        .. from trial in set.Trials
           where trial.Recording < set.Recordings.Length
           group trial by trial.Recording into own
           orderby own.Key
           let first = own.First()
           let only = own.All(trial => trial.Class == first.Class) ? first.Class : (int?)null
           group new Take(own.Key, set.Recordings[own.Key].Entry, only) by first.Subject into person
           select person.ToArray(),
    ];

    private static IEnumerable<KeyValuePair<int, int>> Streaks(Take[] takes)
    {
        for (int first = 0, length; first < takes.Length; first += length)
        {
            Take start = takes[first];
            length = Math.Max(1, takes.Skip(first).TakeWhile(take => take.Class is not null && take.Class == start.Class).Count());
            if (length >= MinStreak || (length > 1 && length == takes.Count(take => take.Class == start.Class)))
            {
                foreach (Take take in takes[first..(first + length)])
                {
                    yield return new(take.Recording, start.Recording);
                }
            }
        }
    }

    private static Take[] InTime(TrialSet set, Take[] listed)
    {
        if (IsTimed(listed))
        {
            return ByStart(listed);
        }

        Func<Take, double> session = Rank(listed, take => take.Entry.Listed.Session);
        Func<Take, double> run = Rank(listed, take => take.Entry.Listed.StatesRun ? take.Entry.Listed.Run : "");
        Take[] stated = [.. listed.OrderBy(session).ThenBy(run)];

        // Run numbers may only count each class's repeats. Files that were cut from one recording show that at their joins.
        return !stated.SequenceEqual(listed) && Streaks(listed).Any() && AreSeamless(listed, set.FrontEnd.Channels) ? listed : stated;
    }

    /// <summary>Files with one and the same time were anonymised, or cut from one recording.</summary>
    private static bool IsTimed(Take[] takes) =>
        takes.All(take => take.Entry.StartTime is not null) && takes.DistinctBy(take => take.Entry.StartTime).Count() == takes.Length;

    private static Take[] ByStart(Take[] takes) => [.. takes.OrderBy(take => take.Entry.StartTime)];

    /// <summary>Numbers rank by their value, and other names as they first appear.</summary>
    private static Func<Take, double> Rank(Take[] takes, Func<Take, string> name)
    {
        string[] names = [.. takes.Select(name).Distinct()];
        return names.All(one => double.TryParse(one, CultureInfo.InvariantCulture, out _))
            ? take => double.Parse(name(take), CultureInfo.InvariantCulture)
            : take => Array.IndexOf(names, name(take));
    }

    /// <summary>Whether most recordings' ends foresee the next one's first frame, and better than any other's.</summary>
    private static bool AreSeamless(Take[] takes, string[] channels)
    {
        (Vector<double> First, Vector<double> Next, double Error)[] ends = Array.ConvertAll(takes, take => EndsOf(take.Entry, channels));
        return Enumerable.Range(0, takes.Length - 1).Count(IsSeamless) >= MinSeamlessShare * (takes.Length - 1);

        bool IsSeamless(int i)
        {
            double[] jumps = Array.ConvertAll(ends, other => (other.First - ends[i].Next).L2Norm());
            return jumps[i + 1] <= MaxSeamErrors * ends[i].Error && jumps.Count(jump => jump <= jumps[i + 1]) == 1;
        }
    }

    /// <summary>A recording's first frame, the frame foreseen after its last, and how far off such a forecast usually is.</summary>
    private static (Vector<double> First, Vector<double> Next, double Error) EndsOf(Survey.Entry entry, string[] channels)
    {
        using Recording recording = entry.Listed.Open();
        string[] names = [.. recording.Channels.Select(channel => channel.Name)];
        int[] columns = Array.ConvertAll(channels, name => ChannelNames.IndexOf(names, name));

        // Latest first. Every channel's steps are predicted from the steps before them, with the same weights.
        Vector<double>[] end = [.. Enumerable.Range(1, EndFrames).Select(back => Frame(Math.Max(0, recording.Samples - back)))];
        Vector<double>[] steps = [.. end.Zip(end.Skip(1), (later, earlier) => later - earlier)];
        int width = columns.Length;
        int cases = (steps.Length - Order) * width;
        Matrix<double> before = CreateMatrix.Dense(cases, Order, (i, lag) => steps[(i / width) + 1 + lag][i % width]);
        Vector<double> after = CreateVector.Dense(cases, i => steps[i / width][i % width]);
        Vector<double> weights = before.TransposeThisAndMultiply(before).PseudoInverse() * before.TransposeThisAndMultiply(after);
        Vector<double> next = end[0] + (CreateMatrix.DenseOfColumnVectors(steps[..Order]) * weights);
        return (Frame(0), next, ((before * weights) - after).L2Norm() / Math.Sqrt(steps.Length - Order));

        Vector<double> Frame(long position)
        {
            float[] frame = new float[names.Length];
            recording.Read(position, frame);
            return CreateVector.Dense(columns.Length, c => (double)frame[columns[c]]);
        }
    }

    /// <summary>A recording, with its class if it has only one.</summary>
    private sealed record Take(int Recording, Survey.Entry Entry, int? Class);
}
