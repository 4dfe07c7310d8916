using Edge.Recordings.Markers;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Matrices;

/// <summary>Samples as a file stores them, row after row, on their way to becoming a recording.</summary>
/// <param name="Channels">One per column.</param>
/// <param name="Values">Unscaled, and perhaps not finite. Overwritten by <see cref="ToRecording"/>.</param>
/// <param name="Rows">The rows in use.</param>
internal sealed record SampleMatrix(IReadOnlyList<StoredChannel> Channels, float[] Values, int Rows)
{
    /// <summary>Markers that the file holds outside the matrix.</summary>
    public IReadOnlyList<MarkerSource> Sources { get; init; } = [];

    /// <summary>Whether a trigger channel's level in the first row is an event. MNE's formats say no.</summary>
    public bool CountsFirstCode { get; init; } = true;

    /// <inheritdoc cref="Recording.FirstSample"/>
    public long FirstSample { get; init; }

    /// <summary>Reorders values that are stored channel after channel.</summary>
    public static float[] Interleave(ReadOnlySpan<float> values, int channels)
    {
        float[] frames = new float[values.Length];
        int rows = values.Length / channels;
        for (int i = 0; i < rows * channels; i++)
        {
            frames[(i % rows * channels) + (i / rows)] = values[i];
        }

        return frames;
    }

    /// <summary>Scales the chosen channels, turns trigger channels into events, and rows with missing EEG into gaps.</summary>
    /// <param name="context">The file.</param>
    /// <param name="format">Its format, in words.</param>
    /// <param name="clock">The rows' times.</param>
    /// <param name="events">The file's annotations, if it has any.</param>
    public Recording ToRecording(ReadContext context, string format, RowClock clock, EventList? events = null)
    {
        events ??= new EventList(context);
        MappedChannel[] mapped = ChannelMap.Resolve(context, Channels, ShapeOf);
        mapped = WithoutEmpty(context, WithoutTriggers(context, mapped, clock, events));
        ChannelMap.ReportHousekeeping(context, mapped);
        var timeline = new Timeline(context, clock.Rate);
        int kept = Compact(mapped, clock, timeline);
        if (kept == 0)
        {
            throw context.Error("has no sample with a value in every EEG channel", "Choose the channels that were recorded with --pick.");
        }

        if (kept < Rows)
        {
            context.Warn($"{Rows - kept:N0} of {Rows:N0} samples have missing values (NaN or empty) and became gaps.");
        }

        Channel[] channels = [.. mapped.Select(channel => channel.Channel)];
        Memory<float> values = Values.AsMemory(0, kept * mapped.Length);
        return new MemoryRecording(context.Path, clock.Rate, channels, values, events.Sorted(), timeline.Segments, context.Warnings)
        {
            Format = format,
            OnsetOfTimestamp = clock.OnsetOfTimestamp,
            FirstSample = FirstSample,
        };
    }

    /// <summary>The largest finite magnitude.</summary>
    public float Peak()
    {
        float peak = 0;
        foreach (float value in Values.AsSpan(0, Rows * Channels.Count))
        {
            peak = float.IsFinite(value) ? Math.Max(peak, Math.Abs(value)) : peak;
        }

        return peak;
    }

    private float At(int row, int column) => Values[(row * Channels.Count) + column];

    // Moves the scaled values of the complete rows to the front, and returns how many those are.
    private int Compact(MappedChannel[] mapped, RowClock clock, Timeline timeline)
    {
        bool hasEeg = mapped.Any(channel => channel.Channel.Kind == ChannelKind.Eeg);
        float[] frame = new float[mapped.Length];
        int kept = 0, stretch = 0;
        for (int row = 0; row < Rows; row++)
        {
            if (stretch + 1 < clock.Starts.Count && clock.Starts[stretch + 1] == row)
            {
                stretch++;
            }

            bool isComplete = true;
            for (int c = 0; c < mapped.Length; c++)
            {
                // Slower sensors leave their cells empty between readings, and keep their last value.
                float value = (float)(At(row, mapped[c].Index) * mapped[c].Scale);
                frame[c] = float.IsFinite(value) ? value : frame[c];
                isComplete &= float.IsFinite(value) || (hasEeg && mapped[c].Channel.Kind != ChannelKind.Eeg);
            }

            if (isComplete)
            {
                frame.CopyTo(Values, kept++ * frame.Length);
                timeline.Add(row, 1, clock.Positions[stretch] + row - clock.Starts[stretch]);
            }
        }

        return kept;
    }

    private SignalShape ShapeOf(int column)
    {
        var shape = new SignalShape();
        for (int row = 0; row < Rows; row++)
        {
            shape.Add(At(row, column));
        }

        return shape;
    }

    private MappedChannel[] WithoutTriggers(ReadContext context, MappedChannel[] mapped, RowClock clock, EventList events)
    {
        List<MarkerSource> sources = [.. Sources];
        bool isChosen = context.HasUsed(ReadFlag.MarkerColumn);
        for (int column = 0; column < Channels.Count && !isChosen; column++)
        {
            string name = Array.Find(mapped, channel => channel.Index == column)?.Channel.Name ?? Channels[column].Name;
            if (!MarkerChoice.Takes(context, name, column + 1, Channels[column].IsTrigger ?? MarkerChoice.IsMarkerName(name)))
            {
                continue;
            }

            var runs = new MarkerRuns(context);
            for (int row = 0; row < Rows; row++)
            {
                runs.Add(row, At(row, column));
            }

            sources.Add(runs.ToInstants(name, row => clock.Onset(row), CountsFirstCode));
            mapped = Array.FindAll(mapped, channel => runs.IsAnalogue || channel.Index != column);
        }

        MarkerChoice.Merge(context, sources, events, clock.Rate);
        return mapped;
    }

    private MappedChannel[] WithoutEmpty(ReadContext context, MappedChannel[] mapped)
    {
        MappedChannel[] empty = [.. mapped.Where(channel => IsEmpty(channel.Index))];
        if (empty.Length == mapped.Length)
        {
            throw context.Error(
                Rows == 0 ? "holds no samples" : "holds no finite samples", "Check that the recording ran, and export it again.");
        }

        if (empty.Length > 0)
        {
            context.Warn($"Left out, since they hold no values: {ReadContext.Some(empty.Select(channel => channel.Channel.Name))}.");
        }

        return [.. mapped.Where(channel => !empty.Contains(channel))];
    }

    private bool IsEmpty(int column)
    {
        for (int row = 0; row < Rows; row++)
        {
            if (float.IsFinite(At(row, column)))
            {
                return false;
            }
        }

        return true;
    }
}
