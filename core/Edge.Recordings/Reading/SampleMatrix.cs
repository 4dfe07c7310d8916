namespace Edge.Recordings.Reading;

/// <summary>Samples as a file stores them, row after row, on their way to becoming a recording.</summary>
/// <param name="Channels">One per column.</param>
/// <param name="Values">Unscaled, and perhaps not finite. Overwritten by <see cref="ToRecording"/>.</param>
/// <param name="Rows">The rows in use.</param>
internal sealed record SampleMatrix(IReadOnlyList<StoredChannel> Channels, float[] Values, int Rows)
{
    /// <summary>Reorders values that are stored channel after channel.</summary>
    public static float[] Interleave(ReadOnlySpan<float> values, int channels)
    {
        float[] frames = new float[values.Length];
        for (int i = 0, rows = values.Length / channels; i < rows * channels; i++)
        {
            frames[(i % rows * channels) + (i / rows)] = values[i];
        }

        return frames;
    }

    /// <summary>Scales the chosen channels, turns trigger channels into events, and rows with missing EEG into gaps.</summary>
    public Recording ToRecording(ReadContext context, string format, RowClock clock, EventList? events = null)
    {
        events ??= new EventList(context);
        MappedChannel[] mapped = WithoutEmpty(context, WithoutTriggers(context, ChannelMap.Resolve(context, Channels), clock, events));
        bool hasEeg = mapped.Any(channel => channel.Channel.Kind == ChannelKind.Eeg);
        var timeline = new Timeline(context, clock.Rate);
        float[] frame = new float[mapped.Length];
        int kept = 0;
        for (int row = 0, stretch = 0; row < Rows; row++)
        {
            stretch += stretch + 1 < clock.Starts.Count && clock.Starts[stretch + 1] == row ? 1 : 0;
            bool complete = true;
            for (int c = 0; c < mapped.Length; c++)
            {
                // Slower sensors leave their cells empty between readings, and keep their last value.
                float value = (float)(Values[(row * Channels.Count) + mapped[c].Index] * mapped[c].Scale);
                frame[c] = float.IsFinite(value) ? value : frame[c];
                complete &= float.IsFinite(value) || (hasEeg && mapped[c].Channel.Kind != ChannelKind.Eeg);
            }

            if (complete)
            {
                frame.CopyTo(Values, kept++ * frame.Length);
                timeline.Add(row, 1, clock.Positions[stretch] + row - clock.Starts[stretch]);
            }
        }

        if (kept == 0)
        {
            throw context.Error("has no sample with a value in every EEG channel", "Choose the channels that were recorded with --pick.");
        }

        if (kept < Rows)
        {
            context.Warn($"{Rows - kept:N0} of {Rows:N0} samples have missing values (NaN or empty) and became gaps.");
        }

        Channel[] channels = [.. mapped.Select(channel => channel.Channel)];
        Memory<float> values = Values.AsMemory(0, kept * frame.Length);
        return new MemoryRecording(context.Path, clock.Rate, channels, values, events.Sorted(), timeline.Segments, context.Warnings)
        {
            Format = format,
            OnsetOfTimestamp = clock.OnsetOfTimestamp,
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

    private MappedChannel[] WithoutTriggers(ReadContext context, MappedChannel[] mapped, RowClock clock, EventList events)
    {
        bool IsTrigger(string name) =>
            ChannelKinds.IsTrigger(name) || name.Equals(context.Options.MarkerColumn, StringComparison.OrdinalIgnoreCase);
        for (int column = 0; column < Channels.Count; column++)
        {
            if (IsTrigger(Array.Find(mapped, channel => channel.Index == column)?.Channel.Name ?? Channels[column].Name))
            {
                for (int row = 0, at = column; row < Rows; row++, at += Channels.Count)
                {
                    if (Values[at] != 0 && float.IsFinite(Values[at]) && (row == 0 || Values[at] != Values[at - Channels.Count]))
                    {
                        events.Add(clock.Onset(row), 0, EventList.Code(Values[at]));
                    }
                }
            }
        }

        return [.. mapped.Where(channel => !IsTrigger(channel.Channel.Name))];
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
            if (float.IsFinite(Values[(row * Channels.Count) + column]))
            {
                return false;
            }
        }

        return true;
    }
}
