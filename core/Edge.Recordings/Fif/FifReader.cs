using System.Buffers.Binary;
using Edge.Core.Files;
using Edge.Recordings.Matrices;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Fif;

/// <summary>Reads a FIF file of raw data or of MNE's epochs, with the further files that it may be split into.</summary>
/// <param name="context">The file.</param>
/// <param name="values">Takes the samples; null to count them only.</param>
internal sealed class FifReader(ReadContext context, float[]? values)
{
    private const int ChannelBytes = 96;
    private const int MegKind = 1, ReferenceMegKind = 301, StimulusKind = 3, Volts = 107, NextFile = 2;
    private const int MaxParts = 1000;

    private readonly List<FifChannel> _channels = [];
    private readonly List<Skip> _skips = [];
    private readonly FifEvents _events = new(context);
    private readonly FifEpochs _epochs = new(context);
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
        // The sizes of the tags show a file to be over the limit before any of its samples is read.
        FifReader sizes = new FifReader(context, null).ReadParts();
        float[] values = new float[sizes._rows * sizes._kept.Length];
        return new FifReader(context, values).ReadParts().ToRecording();
    }

    private FifReader ReadParts()
    {
        HashSet<string> parts = [Path.GetFileName(context.Path)];
        string? next = ReadPart(context, isFirst: true);
        while (next is not null)
        {
            string path = Companion.Find(context, next) ?? throw Companion.Missing(context, next);
            if (!parts.Add(Path.GetFileName(path)) || parts.Count > MaxParts)
            {
                throw context.Damaged($"its parts lead in a circle, or number over {MaxParts}");
            }

            next = ReadPart(new ReadContext(path, context.Options) { Warnings = context.Warnings }, isFirst: false);
        }

        return this;
    }

    // Returns the name of the next part, if there is one.
    private string? ReadPart(ReadContext part, bool isFirst)
    {
        string? next = null;
        bool refersToNext = false;
        using var tag = new FifTags(part, skipsSamples: values is null);
        while (tag.MoveNext())
        {
            _epochs.Read(tag);
            if (tag is { Block: FifBlock.Epochs, Kind: FifKind.Epochs })
            {
                ReadEpochs(tag);
            }
            else if (tag.Block is FifBlock.Raw or FifBlock.Continuous or FifBlock.ShieldedRaw)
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
                ReadBuffer(tag);
                break;
        }
    }

    private void ReadBuffer(FifTags tag)
    {
        int first = _rows, rows = AddRows(tag.Size, tag.Format);
        double skipped = (_skippedBuffers * rows) + _skippedSamples;
        _skippedBuffers = _skippedSamples = 0;
        if (first == 0)
        {
            _firstSample += (long)skipped;
        }
        else if (skipped > 0)
        {
            _skips.Add(new Skip(first, skipped));
        }

        NumberFormat format = tag.Format;
        for (int row = 0, next = first * _kept.Length; row < rows && values is not null; row++)
        {
            foreach (int c in _kept)
            {
                values[next++] = (float)(format.Read(tag.Data, (row * _channels.Count) + c) * _channels[c].Scale);
            }
        }
    }

    // Epochs × channels × samples, to which the range does not apply.
    private void ReadEpochs(FifTags tag)
    {
        int first = _rows, rows = AddRows(tag.Size - FifEpochs.ShapeBytes, tag.Format);
        if (values is null)
        {
            return;
        }

        int samples = _epochs.Add(tag, first, rows, _channels.Count);
        NumberFormat format = tag.Format;
        for (int row = 0, next = first * _kept.Length; row < rows; row++)
        {
            (int epoch, int sample) = Math.DivRem(row, samples);
            foreach (int c in _kept)
            {
                double stored = format.Read(tag.Data, (((epoch * _channels.Count) + c) * samples) + sample);
                values[next++] = (float)(stored * _channels[c].Calibration);
            }
        }
    }

    private int AddRows(int bytes, NumberFormat format)
    {
        if (_channels.Count == 0 || bytes < 0 || bytes % (_channels.Count * format.Size) != 0)
        {
            throw context.Damaged($"a buffer of {bytes:N0} bytes does not hold whole samples of {_channels.Count} channels");
        }

        if (_rows == 0)
        {
            _kept = [.. Enumerable.Range(0, _channels.Count).Where(c => _channels[c].Kind is not (MegKind or ReferenceMegKind))];
        }

        int rows = bytes / (_channels.Count * format.Size);
        context.CheckSize(Math.Max(_kept.Length, 1), _rows + (double)rows);
        _rows += rows;
        return (long)_rows * _kept.Length > values?.Length ? throw context.Damaged("grew while it was read") : rows;
    }

    private Recording ToRecording()
    {
        if (_rows == 0 || _kept.Length == 0)
        {
            throw context.Error(
                "is a FIF file with no continuous EEG and no epochs",
                "Open the raw file, and give events or annotations to --events-file. Averages and MEG are not read.");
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
        var matrix = new SampleMatrix(stored, values!, _rows) { CountsFirstCode = false, FirstSample = _firstSample };
        return _epochs.Any
            ? matrix.ToRecording(context, "FIF, epochs", clock, _epochs.Place(clock))
            : matrix.ToRecording(context, "FIF", clock, _events.ToList(clock.Rate, _firstSample));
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
            IsTrigger = isStimulus ? !_epochs.Any && (sum is null || sum == channel) : null,
        };
    }

    private sealed record Skip(int Row, double Samples);

    /// <param name="Name">Its name.</param>
    /// <param name="Kind">The format's number for what it measures.</param>
    /// <param name="Range">From a stored value to volts at the converter.</param>
    /// <param name="Calibration">From those to the unit.</param>
    /// <param name="Unit">The format's number for the unit.</param>
    private sealed record FifChannel(string Name, int Kind, double Range, double Calibration, int Unit)
    {
        public double Scale => Range * Calibration;

        public static FifChannel Parse(ReadOnlySpan<byte> data)
        {
            ReadOnlySpan<byte> name = data[80..ChannelBytes];
            return new FifChannel(
                TextFile.DecodeField(name.IndexOf((byte)0) is >= 0 and int end ? name[..end] : name),
                BinaryPrimitives.ReadInt32BigEndian(data[8..]),
                BinaryPrimitives.ReadSingleBigEndian(data[12..]),
                BinaryPrimitives.ReadSingleBigEndian(data[16..]),
                BinaryPrimitives.ReadInt32BigEndian(data[72..]));
        }
    }
}
