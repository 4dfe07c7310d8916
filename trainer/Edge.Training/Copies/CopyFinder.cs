using Edge.Recordings;
using Edge.Training.Maths;
using Edge.Training.Windows;

namespace Edge.Training.Copies;

/// <summary>One of several recordings that hold the same signal.</summary>
/// <param name="Recording">Its position in the survey.</param>
/// <param name="Entry">What it holds.</param>
/// <param name="Rate">The rate at which it matches the others: its own, unless the same samples were saved under different rates.</param>
/// <param name="Start">Of its first sample, on a clock that they all share.</param>
internal sealed record Copy(int Recording, Survey.Entry Entry, double Rate, double Start)
{
    /// <summary>A time in this recording, on the shared clock. That clock stops in gaps.</summary>
    public double Shared(double time)
    {
        Segment segment = Entry.Segments.LastOrDefault(segment => segment.Onset <= time, Entry.Segments[0]);
        return Start + ((segment.Start + ((time - segment.Onset) * Entry.Rate)) / Rate);
    }
}

/// <summary>
/// Finds recordings that share some seconds of signal, as music is recognised (Wang 2003): equal landmarks vote for a pair and an offset,
/// and only pairs with several votes are compared. Each file is read once, and only its landmarks are kept.
/// </summary>
internal sealed class CopyFinder
{
    // One equal landmark happens by luck; two at one offset hardly do.
    private const int MinVotes = 2;
    private const double SameOffsetSeconds = 0.01;

    // Copies agree to over 0.95, and different recordings to under 0.5.
    private const double MinAgreement = 0.85;

    // A steady rhythm gives many recordings the same landmarks. These keep the work in proportion to their number.
    private const int MaxPartners = 3, MaxFailures = 3;

    // Any rate would do for comparing recordings sample by sample.
    private const double CommonRate = 256;

    private readonly Survey.Entry[] _entries;
    private readonly string[] _channels;
    private readonly double? _rate;

    private CopyFinder(Survey survey, string[] channels, double? rate)
    {
        _entries = survey.Entries;
        _channels = channels;
        _rate = rate;
    }

    /// <summary>Each set of copies, in the order listed.</summary>
    public static Copy[][] Find(Survey survey, string[] channels, Work work)
    {
        if (survey.Entries.Length < 2)
        {
            return [];
        }

        Copy[][] byTime = new CopyFinder(survey, channels, null).Find(work);
        if (survey.Entries.DistinctBy(entry => entry.Rate).Count() == 1)
        {
            return byTime;
        }

        // A copy may also have the same samples under another rate, as when one was estimated from timestamps.
        Copy[][] bySample = new CopyFinder(survey, channels, CommonRate).Find(work);
        Copy[][] further = [.. bySample.Where(copies => !byTime.Any(known => Holds(known, copies)))];
        return [.. byTime.Where(copies => !further.Any(larger => Holds(larger, copies))).Concat(further).OrderBy(set => set[0].Recording)];

        static bool Holds(Copy[] whole, Copy[] part) => part.All(copy => whole.Any(other => other.Recording == copy.Recording));
    }

    private Copy[][] Find(Work work)
    {
        Landmark[][] landmarks = work.Map(
            [.. Enumerable.Range(0, _entries.Length)], recording => SketchOf(recording).Landmarks().DistinctBy(one => one.Signs).ToArray());
        List<Copy>[] sets = [.. _entries.Select((entry, i) => new List<Copy> { new(i, entry, _rate ?? entry.Rate, 0) })];
        int[] failures = new int[_entries.Length];
        foreach (Match match in Matches(Votes(landmarks)).OrderByDescending(match => match.Votes))
        {
            work.StopIfCancelled();
            if (sets[match.First] == sets[match.Second] || failures[match.Second] >= MaxFailures)
            {
                continue;
            }

            if (SketchOf(match.First).Agreement(SketchOf(match.Second), match.From, match.To, match.Offset) >= MinAgreement)
            {
                Join(sets, match);
            }
            else
            {
                failures[match.Second]++;
            }
        }

        return [.. sets.Distinct().Where(set => set.Count > 1).Select(set => set.OrderBy(copy => copy.Recording).ToArray())];
    }

    private static List<Match> Votes(Landmark[][] landmarks)
    {
        // Signs in the high half and the recording in the low, so that one sort brings equal landmarks together.
        ulong[] keys = [.. landmarks.SelectMany((own, recording) => own.Select(one => ((ulong)one.Signs << 32) | (uint)recording))];
        float[] times = [.. landmarks.SelectMany(own => own.Select(one => one.Time))];
        Array.Sort(keys, times);
        List<Match> votes = [];
        for (int i = 1; i < keys.Length; i++)
        {
            for (int j = i - 1; j >= Math.Max(0, i - MaxPartners) && keys[j] >> 32 == keys[i] >> 32; j--)
            {
                votes.Add(new Match((int)(uint)keys[j], (int)(uint)keys[i], times[i] - times[j], times[j], times[j], Votes: 1));
            }
        }

        return votes;
    }

    private static IEnumerable<Match> Matches(List<Match> votes)
    {
        votes.Sort((a, b) => (a.First, a.Second, a.Offset).CompareTo((b.First, b.Second, b.Offset)));
        for (int next = 0; next < votes.Count;)
        {
            Match match = votes[next];
            int first = next;
            while (++next < votes.Count && (votes[next].First, votes[next].Second) == (match.First, match.Second)
                && votes[next].Offset - match.Offset < SameOffsetSeconds)
            {
                match = match with { From = Math.Min(match.From, votes[next].From), To = Math.Max(match.To, votes[next].To) };
            }

            if (next - first >= MinVotes)
            {
                yield return match with { Offset = votes[(first + next) / 2].Offset, Votes = next - first };
            }
        }
    }

    private static void Join(List<Copy>[] sets, Match match)
    {
        List<Copy> kept = sets[match.First];
        double shift = StartOf(match.First) - match.Offset - StartOf(match.Second);
        foreach (Copy copy in sets[match.Second])
        {
            kept.Add(copy with { Start = copy.Start + shift });
            sets[copy.Recording] = kept;
        }

        double StartOf(int recording) => sets[recording].First(copy => copy.Recording == recording).Start;
    }

    private Sketch SketchOf(int position)
    {
        using Recording recording = _entries[position].Listed.Open();
        return new Sketch(recording, _channels, _rate ?? recording.Rate);
    }

    /// <summary>What the first recording has between two times, the second seems to have <paramref name="Offset"/> seconds later.</summary>
    private readonly record struct Match(int First, int Second, float Offset, float From, float To, int Votes);
}
