using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>
/// Samples in, windows out: pick the channels, clean and check them, resample, band-pass, cut.
/// The trainer and the device both get their windows here.
/// </summary>
internal sealed class WindowStream
{
    private const float MaxMicrovolts = 1e9f;
    private readonly int[] _sources;
    private readonly float[] _frame;
    private readonly double[] _resampled;
    private readonly double _inputRate;
    private readonly Preprocessor _preprocessor;
    private readonly Resampler _resampler;
    private readonly BandFilter[] _bands;
    private readonly History _history;
    private readonly Cutter _cutter;

    /// <summary>A channel that <paramref name="inputs"/> lack is reported as the fault of <paramref name="source"/>.</summary>
    public WindowStream(
        FrontEnd frontEnd, string source, IReadOnlyList<InputChannel> inputs, double rate, MemoryPlan memory, Action<Window> deliver)
    {
        if (rate is not (>= FrontEnd.MinRate and <= FrontEnd.MaxRate))
        {
            throw new InputException(
                source, $"its rate is {rate:G6} Hz", $"Use a source of {FrontEnd.MinRate} to {FrontEnd.MaxRate} Hz.");
        }

        int channels = frontEnd.Channels.Length;
        _sources = Match(frontEnd.Channels, source, [.. inputs.Select(input => input.Name)]);
        _inputRate = rate;
        _frame = memory.Allocate<float>("filters", channels);
        _resampled = memory.Allocate<double>("filters", Lanes.RoundUp(channels));
        int historyRows = frontEnd.Length + (frontEnd.Epochs is null ? 0 : EpochCutter.Slack(frontEnd, frontEnd.Epochs));
        InputChannel[] used = [.. _sources.Select(index => inputs[index])];
        _preprocessor = frontEnd.Format == 1
            ? new Format1Preprocessor(frontEnd, used, rate, historyRows, memory, Resample)
            : new Format2Preprocessor(frontEnd, used, rate, historyRows, memory, Resample);

        // Wavelet features feel a fraction of a sample, so every source is given the delay that one at the model's rate has.
        double shift = frontEnd.Format == 1 ? 0 : frontEnd.Mains.BandStopDelay(rate) - frontEnd.Mains.BandStopDelay(frontEnd.Rate);
        _resampler = new Resampler(channels, rate, frontEnd.Rate, memory, shift);
        _bands = [.. frontEnd.Bands.Select(band => new BandFilter(band, channels, memory))];
        _history = new History(frontEnd, historyRows, _preprocessor, memory)
        {
            Recentring = frontEnd.Recentre is { } rule ? new Recentring(frontEnd, rule, memory) : null,
        };
        _cutter = frontEnd.Epochs is null
            ? new SlidingCutter(frontEnd, _history, deliver)
            : new EpochCutter(frontEnd, frontEnd.Epochs, _history, memory, deliver);
    }

    /// <summary>Told of every marker, with its time. It returns whether it has a use for it.</summary>
    public Func<ReadOnlySpan<char>, double, bool>? OnMarker { get; set; }

    /// <summary>The index of the next frame, gaps counted.</summary>
    public long Position { get; private set; }

    /// <summary>No frame before this one can complete a window, unless a marker or a gap comes first.</summary>
    public long NextDue => Position + (InSegment ? Math.Max(0, _preprocessor.FramesToDeliver(FramesUntilDue) - 1) : 0);

    /// <summary>Whether windows are being cut: false at the start, and after a gap that was not bridged.</summary>
    public bool InSegment { get; private set; }

    private long FramesUntilDue => _resampler.InputsFor(_cutter.RowsUntilDue);

    public void Push(ReadOnlySpan<float> microvolts)
    {
        for (int c = 0; c < _frame.Length; c++)
        {
            _frame[c] = microvolts[_sources[c]];
            if (!(Math.Abs(_frame[c]) < MaxMicrovolts))
            {
                Skip(1);
                return;
            }
        }

        if (!InSegment)
        {
            _history.Restart(Position / _inputRate);
            InSegment = true;
        }

        Position++;
        _preprocessor.Push(_frame);
    }

    public void Flag(int input, SignalFault fault)
    {
        for (int c = 0; c < _sources.Length; c++)
        {
            if (input < 0 || _sources[c] == input)
            {
                _preprocessor.Flag(c, fault);
            }
        }
    }

    /// <summary>Reports missing frames, or with zero a break in the signal.</summary>
    public void Skip(long samples)
    {
        Position += samples;
        if (!_preprocessor.TryBridge(samples))
        {
            EndSegment();
            _cutter.GapUntil(Position / _inputRate);
        }
    }

    public bool Mark(ReadOnlySpan<char> label, long sample) =>
        _cutter.Mark(label, sample / _inputRate) | (OnMarker?.Invoke(label, sample / _inputRate) ?? false);

    /// <inheritdoc cref="Cutter.EndTrial"/>
    public void EndTrial() => _cutter.EndTrial();

    public void Finish()
    {
        EndSegment();
        _cutter.Finish();
    }

    private static int[] Match(string[] wanted, string source, string[] present)
    {
        int[] indices = [.. wanted.Select(name => ChannelNames.IndexOf(present, name))];
        string missing = string.Join(", ", wanted.Where((_, c) => indices[c] < 0));
        return missing.Length == 0 ? indices : throw new InputException(
            source,
            $"lacks {missing}, which the model needs (it has {string.Join(", ", present)})",
            "Give its inputs those electrode names, or train with --channels set to the ones it has.");
    }

    private void Resample(ReadOnlySpan<double> frame)
    {
        _resampler.Push(frame);
        Drain();
    }

    private void Drain()
    {
        while (_resampler.TryRead(_resampled))
        {
            Span<float> row = _history.Append(_resampled);
            for (int band = 0; band < _bands.Length; band++)
            {
                _bands[band].Process(_resampled, row.Slice(band * _frame.Length, _frame.Length));
            }

            _cutter.RowAdded();
        }
    }

    private void EndSegment()
    {
        if (!InSegment)
        {
            return;
        }

        _preprocessor.Flush();
        _resampler.End();
        Drain();
        InSegment = false;
        _preprocessor.Reset();
        _resampler.Reset();
        foreach (BandFilter band in _bands)
        {
            band.Reset();
        }
    }
}
