using System.Text.RegularExpressions;
using Edge.Core;
using Edge.Recordings;
using Edge.Recordings.Formats;
using Edge.Recordings.Matlab;
using Edge.Recordings.Reading;

namespace Edge.Training.Datasets;

/// <summary>A file that may go into a drafted manifest, as it turned out when it was opened.</summary>
internal sealed partial record DraftFile(string Path)
{
    // Stands in for a rate that the user has yet to give, so that the rest of the file can be examined.
    private const double AnyRate = 250;

    // This many steps from sample to sample tell a take from any other.
    private const int StepsCompared = 256;

    // Of the steps' mean size. Rounding to 16 bits or two decimals stays far below it, and another take differs by about 1.
    private const float SameSteps = 0.25f;

    // Formats with records pad the last.
    private const double SameSeconds = 2;

    private float[] _steps = [];
    private double _seconds;

    /// <summary>Why it cannot be read as it is, or null.</summary>
    public string? Problem { get; private init; }

    /// <summary>The options that it lacks.</summary>
    public NeededOption[] Needs { get; private init; } = [];

    public bool HasEvents { get; private init; }

    /// <summary>What <c>--variable</c> calls each of its runs, if it holds several.</summary>
    public string[] Runs { get; private init; } = [];

    public bool IsRecording => Problem is null || Needs.Length > 0;

    /// <summary>Its path without what tells formats apart, so that "a.gdf" and "a_raw.fif" have the same.</summary>
    public string Stem => FormatSuffix().Replace(Path, "");

    public string Suffix => Path[Stem.Length..].ToLowerInvariant();

    public static DraftFile Examine(string path, ReadOptions options)
    {
        try
        {
            using Recording recording = RecordingFile.Open(path, options);
            return SignalCheck.TooSlow(recording) is { } cause
                ? new DraftFile(path) { Problem = $"{path}: {cause}. If it is a log of events, name it in a column 'events_file'." }
                : Describe(new ReadContext(path, options), recording);
        }
        catch (InputException failure) when (failure.Needs is [{ Flag: "--rate" }])
        {
            DraftFile rest = Examine(path, options with { Rate = AnyRate });
            return rest.IsRecording ? rest with { Problem = failure.Message, Needs = [.. failure.Needs, .. rest.Needs] } : rest;
        }
        catch (InputException failure)
        {
            return new DraftFile(path) { Problem = failure.Message, Needs = failure.Needs };
        }
    }

    /// <summary>Whether it starts with the same signal as another and is as long, whatever their units and rounding.</summary>
    public bool HasSamplesOf(DraftFile other)
    {
        bool isSame = _steps.Length > 0 && other._steps.Length > 0 && Math.Abs(_seconds - other._seconds) <= SameSeconds;
        for (int i = 0; isSame && i < StepsCompared; i++)
        {
            isSame = Math.Abs(_steps[i] - other._steps[i]) <= SameSteps;
        }

        return isSame;
    }

    private static DraftFile Describe(ReadContext context, Recording recording) => new(context.Path)
    {
        HasEvents = recording.Events.Any(
            marker => marker.Label is not ("New Segment" or "boundary" or "EDGE boundary" or ['B', 'A', 'D', ..])),
        Runs = recording is { Format: "MATLAB", Segments.Count: > 1 } ? RecordingFile.RunsIn(context, MatFile.Read(context)) : [],
        _steps = Steps(recording),
        _seconds = recording.Seconds,
    };

    // Of the first EEG channel, after as many samples again for an amplifier to settle. Empty if there are too few, or it is flat.
    private static float[] Steps(Recording recording)
    {
        int width = recording.Channels.Count, channel = recording.Channels.ToList().FindIndex(channel => channel.Kind == ChannelKind.Eeg);
        if (channel < 0 || recording.Samples <= 2 * StepsCompared)
        {
            return [];
        }

        float[] frames = new float[(StepsCompared + 1) * width];
        recording.Read(StepsCompared, frames);
        float[] steps =
            [.. Enumerable.Range(0, StepsCompared).Select(i => frames[((i + 1) * width) + channel] - frames[(i * width) + channel])];
        float size = steps.Average(Math.Abs);
        return size > 0 ? Array.ConvertAll(steps, step => step / size) : [];
    }

    [GeneratedRegex(@"([-_](raw|eeg|epo))?\.fif(\.gz)?$|\.[a-z]+(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FormatSuffix();
}
