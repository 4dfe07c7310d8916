using Edge.Core.Memory;
using Edge.Core.Numerics;
using Edge.Core.Signal;

namespace Edge.Core.Windows;

/// <summary>
/// Samples in, windows out: pick the channels, check them, remove offset and hum, resample, band-pass, cut.
/// The trainer and the device both get their windows here.
/// </summary>
internal sealed class WindowStream
{
    private const float MaxMicrovolts = 1e9f;
    private readonly int[] _sources;
    private readonly float[] _frame;
    private readonly double[] _conditioned, _resampled;
    private readonly double _inputRate;
    private readonly SignalMonitor _monitor;
    private readonly Conditioner _conditioner;
    private readonly Resampler _resampler;
    private readonly BandFilter[] _bands;
    private readonly History _history;
    private readonly Cutter _cutter;
    private FaultSite _fault;
    private bool _inSegment;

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
        _conditioned = memory.Allocate<double>("filters", Lanes.RoundUp(channels));
        _resampled = memory.Allocate<double>("filters", Lanes.RoundUp(channels));
        _monitor = new SignalMonitor([.. _sources.Select(index => inputs[index])], rate, frontEnd.Limits, memory);
        _conditioner = new Conditioner(channels, rate, frontEnd.OffsetHertz, frontEnd.Mains, memory);
        _resampler = new Resampler(channels, rate, frontEnd.Rate, memory);
        _bands = [.. frontEnd.Bands.Select(band => new BandFilter(band, channels, memory))];
        int slack = frontEnd.Epochs is null ? 0 : EpochCutter.Slack(frontEnd, frontEnd.Epochs);
        _history = new History(frontEnd.Window, frontEnd.Length + slack, frontEnd.Rate, memory);
        _cutter = frontEnd.Epochs is null
            ? new SlidingCutter(frontEnd, _history, deliver)
            : new EpochCutter(frontEnd, frontEnd.Epochs, _history, memory, deliver);
    }

    /// <summary>The index of the next frame, gaps counted.</summary>
    public long Position { get; private set; }

    /// <summary>No frame before this one can complete a window, unless a marker or a gap comes first.</summary>
    public long NextDue => _inSegment ? Position + Math.Max(0, _resampler.InputsFor(_cutter.RowsUntilDue) - 1) : Position;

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

        if (!_inSegment)
        {
            _history.Restart(Position / _inputRate);
            _inSegment = true;
        }

        Position++;
        _monitor.Push(_frame);
        for (int c = 0; c < _frame.Length; c++)
        {
            _fault = _monitor.Faults[c] == SignalFault.None ? _fault : _fault.Or(new FaultSite(_monitor.Faults[c], c));
        }

        _conditioner.Process(_frame, _monitor.Muted, _conditioned);
        _resampler.Push(_conditioned);
        Drain();
    }

    public void Flag(int input, SignalFault fault)
    {
        for (int c = 0; c < _sources.Length; c++)
        {
            if (input < 0 || _sources[c] == input)
            {
                _monitor.Flag(c, fault);
            }
        }
    }

    public void Skip(long samples)
    {
        EndSegment();
        Position += samples;
        _cutter.GapUntil(Position / _inputRate);
    }

    public bool Mark(ReadOnlySpan<char> label, long sample) => _cutter.Mark(label, sample / _inputRate);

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

    private void Drain()
    {
        bool any = false;
        while (_resampler.TryRead(_resampled))
        {
            Span<float> row = _history.Append(_fault);
            for (int band = 0; band < _bands.Length; band++)
            {
                _bands[band].Process(_resampled, row.Slice(band * _frame.Length, _frame.Length));
            }

            _cutter.RowAdded();
            any = true;
        }

        _fault = any ? default : _fault;
    }

    private void EndSegment()
    {
        if (!_inSegment)
        {
            return;
        }

        // The last rows lean on the last frames, so they share those frames' faults.
        for (int c = 0; c < _frame.Length; c++)
        {
            _fault = _fault.Or(new FaultSite(_monitor.Faults[c], c));
        }

        _resampler.End();
        Drain();
        (_inSegment, _fault) = (false, default);
        _monitor.Reset();
        _conditioner.Reset();
        _resampler.Reset();
        foreach (BandFilter band in _bands)
        {
            band.Reset();
        }
    }
}
