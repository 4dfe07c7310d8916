using System.Buffers.Binary;
using Edge.Core.Files;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Fif;

/// <summary>Reads a raw FIF file as MNE and Neuromag write it, with the further files that it may be split into.</summary>
internal sealed class FifReader(ReadContext context)
{
    private const int ChannelBytes = 96;
    private const int MegKind = 1, ReferenceMegKind = 301, StimulusKind = 3, Volts = 107, NextFile = 2;
    private const int MaxParts = 1000;

    private readonly List<FifChannel> _channels = [];
    private readonly List<float> _values = [];
    private readonly List<Skip> _skips = [];
    private readonly FifEvents _events = new(context);
    private int[] _kept = [];
    private string[] _bad = [];
    private double? _rate;
    private int _longNames;
    private int _rows;
    private long _firstSample;
    private double _skippedBuffers;
    private double _skippedSamples;

    public static Recording Read(ReadContext context)
    {
        var reader = new FifReader(context);
        HashSet<string> parts = [Path.GetFileName(context.Path)];
        string? next = reader.ReadPart(context, isFirst: true);
        while (next is not null)
        {
            string path = Companion.Find(context, next) ?? throw Companion.Missing(context, next);
            if (!parts.Add(Path.GetFileName(path)) || parts.Count > MaxParts)
            {
                throw context.Damaged($"its parts lead in a circle, or number over {MaxParts}");
            }

            next = reader.ReadPart(new ReadContext(path, context.Options) { Warnings = context.Warnings }, isFirst: false);
        }

        return reader.ToRecording();
    }

    // Returns the name of the next part, if there is one.
    private string? ReadPart(ReadContext part, bool isFirst)
    {
        string? next = null;
        bool refersToNext = false;
        using var tag = new FifTags(part);
        while (tag.MoveNext())
        {
            if (tag.Block is FifBlock.Raw or FifBlock.Continuous or FifBlock.ShieldedRaw)
            {
                ReadData(tag);
            }
            else if (tag.Block == FifBlock.Reference)
            {
                refersToNext = tag.Kind == FifKind.ReferenceRole ? tag.Number == NextFile : refersToNext;
                next = tag.Kind == FifKind.ReferenceFileName && refersToNext ? tag.Text : next;
            }
            else if (isFirst)
            {
                ReadInfo(tag);
                _events.Read(tag);
            }
        }

        return next;
    }

    private void ReadInfo(FifTags tag)
    {
        switch (tag.Block, tag.Kind)
        {
            case (FifBlock.Info, FifKind.Rate):
                _rate = tag.Number;
                break;
            case (FifBlock.Info, FifKind.Channel) when _rows == 0:
                context.CheckSize(_channels.Count + 1, 0);
                _channels.Add(
                    tag.Data.Length >= ChannelBytes ? FifChannel.Parse(tag.Data) : throw context.Damaged("a channel is cut short"));
                break;

            // Names of over 15 characters follow, in a block for each channel.
            case (FifBlock.ChannelExtras, FifKind.LongChannelName) when _longNames < _channels.Count:
                _channels[_longNames] = _channels[_longNames++] with { Name = tag.Text };
                break;
            case (FifBlock.BadChannels, FifKind.Names):
                _bad = tag.Text.Split(':', Limits.Channels);
                break;
        }
    }

    private void ReadData(FifTags tag)
    {
        switch (tag.Kind)
        {
            case FifKind.FirstSample when _rows == 0:
                _firstSample = (long)tag.Number;
                break;
            case FifKind.SkippedBuffers:
                _skippedBuffers += Math.Max(tag.Number, 0);
                break;
            case FifKind.SkippedSamples:
                _skippedSamples += Math.Max(tag.Number, 0);
                break;
            case FifKind.Buffer:
                ReadBuffer(tag.Data, tag.Format);
                break;
        }
    }

    private void ReadBuffer(ReadOnlySpan<byte> data, NumberFormat format)
    {
        if (_channels.Count == 0 || data.Length % (_channels.Count * format.Size) != 0)
        {
            throw context.Damaged($"a buffer of {data.Length:N0} bytes does not hold whole samples of {_channels.Count} channels");
        }

        int rows = data.Length / (_channels.Count * format.Size);
        double skipped = (_skippedBuffers * rows) + _skippedSamples;
        _skippedBuffers = _skippedSamples = 0;
        if (_rows == 0)
        {
            _firstSample += (long)skipped;
            _kept = [.. Enumerable.Range(0, _channels.Count).Where(c => _channels[c].Kind is not (MegKind or ReferenceMegKind))];
        }
        else if (skipped > 0)
        {
            _skips.Add(new Skip(_rows, skipped));
        }

        context.CheckSize(Math.Max(_kept.Length, 1), _rows + (double)rows);
        _rows += rows;
        for (int row = 0; row < rows; row++)
        {
            foreach (int c in _kept)
            {
                _values.Add((float)(format.Read(data, (row * _channels.Count) + c) * _channels[c].Scale));
            }
        }
    }

    private Recording ToRecording()
    {
        if (_rows == 0 || _kept.Length == 0)
        {
            throw context.Error(
                "is a FIF file with no continuous EEG",
                "Open the raw file, and give events or annotations to --events-file. Epochs, averages and MEG are not read.");
        }

        var clock = new RowClock(context.Rate(_rate));
        _skips.ForEach(skip => clock.AddGap(skip.Row, skip.Samples));
        if (_kept.Length < _channels.Count)
        {
            context.Warn($"{_channels.Count - _kept.Length} MEG channels were left out.");
        }

        if (_channels.FindAll(channel => _bad.Contains(channel.Name)) is [_, ..] bad)
        {
            context.Warn($"Marked bad in the file, and so not taken for EEG: {ReadContext.Some(bad.Select(channel => channel.Name))}.");
        }

        // Neuromag records each trigger line, and their sum as one of these.
        FifChannel? sum = _channels.Find(channel => channel.Name == "STI101") ?? _channels.Find(channel => channel.Name == "STI 014");
        StoredChannel[] stored = [.. _kept.Select(c => Describe(_channels[c], sum))];
        var matrix = new SampleMatrix(stored, [.. _values], _rows) { CountsFirstCode = false, FirstSample = _firstSample };
        return matrix.ToRecording(context, "FIF", clock, _events.ToList(clock.Rate, _firstSample));
    }

    private StoredChannel Describe(FifChannel channel, FifChannel? sum)
    {
        ChannelKind kind = channel.Kind switch
        {
            _ when _bad.Contains(channel.Name) => ChannelKind.Other,
            2 or 802 or 803 or 902 => ChannelKind.Eeg,
            202 => ChannelKind.Eog,
            302 => ChannelKind.Emg,
            402 => ChannelKind.Ecg,
            _ => ChannelKind.Other,
        };
        bool isStimulus = channel.Kind == StimulusKind;
        return new StoredChannel(channel.Name, channel.Unit == Volts && !isStimulus ? "V" : "", kind)
        {
            IsTrigger = isStimulus ? sum is null || sum == channel : null,
        };
    }

    private sealed record Skip(int Row, double Samples);

    /// <param name="Name">Its name.</param>
    /// <param name="Kind">The format's number for what it measures.</param>
    /// <param name="Scale">Range times calibration: from a stored value to the unit.</param>
    /// <param name="Unit">The format's number for the unit.</param>
    private sealed record FifChannel(string Name, int Kind, double Scale, int Unit)
    {
        public static FifChannel Parse(ReadOnlySpan<byte> data)
        {
            ReadOnlySpan<byte> name = data[80..ChannelBytes];
            return new FifChannel(
                TextFile.DecodeField(name.IndexOf((byte)0) is >= 0 and int end ? name[..end] : name),
                BinaryPrimitives.ReadInt32BigEndian(data[8..]),
                (double)BinaryPrimitives.ReadSingleBigEndian(data[12..]) * BinaryPrimitives.ReadSingleBigEndian(data[16..]),
                BinaryPrimitives.ReadInt32BigEndian(data[72..]));
        }
    }
}
