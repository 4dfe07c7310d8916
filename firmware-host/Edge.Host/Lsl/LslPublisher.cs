using Edge.Core.Decisions;
using Edge.Core.Models;
using Edge.Core.Signal;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;
using Edge.Host.Posix;
using Edge.Host.Sources;

namespace Edge.Host.Lsl;

/// <summary>
/// Offers the signal, the markers, and a model's probabilities and commands as LSL streams. It has a thread of its own, so that nothing
/// in liblsl can hold up a decision. What finds a queue full is left out.
/// </summary>
internal sealed class LslPublisher : IDisposable
{
    private const int QueueSeconds = 4;

    // What liblsl has not sent when the process ends is lost.
    private const long Linger = 100 * Clock.Millisecond;

    private readonly LslOutlet _signal, _markers;
    private readonly LslOutlet? _probabilities, _commands;
    private readonly SampleQueue _frames;
    private readonly DecoderFeed _scaler;
    private readonly Ring<Event> _events = new(256);
    private readonly Ring<float> _scores;
    private readonly float[] _sample;
    private readonly Doorbell _bell = new();
    private readonly Worker _worker;
    private volatile bool _isClosing;

    public LslPublisher(string name, Rig rig, Model? model)
    {
        StreamLayout layout = rig.Layout;
        _signal = new LslOutlet(name, "EEG", layout.Channels.Length, layout.Rate, LibLsl.FloatFormat, xml => Describe(xml, rig));
        _markers = new LslOutlet($"{name}-markers", "Markers", 1, 0, LibLsl.StringFormat);
        if (model is not null)
        {
            _probabilities = new LslOutlet(
                $"{name}-probabilities", "Probabilities", model.Classes.Count, 0, LibLsl.FloatFormat, xml => Describe(xml, model));
            _commands = new LslOutlet($"{name}-commands", "Markers", 1, 0, LibLsl.StringFormat);
        }

        _frames = new SampleQueue(layout, QueueSeconds);
        _scaler = new DecoderFeed(layout.Channels);
        _sample = new float[model?.Classes.Count ?? 1];
        _scores = new Ring<float>((_events.Capacity + 1) * _sample.Length);
        _worker = new Worker("lsl-output", Run);
    }

    private enum EventKind
    {
        Marker,
        Probabilities,
        Command,
    }

    public long UnpublishedSamples { get; private set; }

    public void Add(in StreamItem frame, ReadOnlySpan<int> codes) => UnpublishedSamples += _frames.TryAdd(frame, codes) ? 0 : 1;

    public void Mark(ReadOnlySpan<char> label, long time) => _events.TryAdd(new Event(EventKind.Marker, time, label));

    /// <summary>On bad signal every probability is NaN.</summary>
    public void Add(in Decision decision, long time)
    {
        if (_events.Count == _events.Capacity)
        {
            return;
        }

        for (int k = 0; k < _sample.Length; k++)
        {
            _scores.TryAdd(decision.Probabilities.IsEmpty ? float.NaN : decision.Probabilities[k]);
        }

        _events.TryAdd(new Event(EventKind.Probabilities, time, ""));
        if (decision.Command is not null)
        {
            _events.TryAdd(new Event(EventKind.Command, time, decision.Command));
        }
    }

    /// <summary>Has what was added sent.</summary>
    public void Flush() => _bell.Ring();

    public void Dispose()
    {
        _isClosing = true;
        _bell.Ring();
        if (_worker.Join(timeout: 2 * Clock.Second))
        {
            _bell.Dispose();
        }
    }

    /// <summary>XDF's layout, and the value at which each input clips.</summary>
    private static void Describe(LslXml description, Rig rig)
    {
        LslXml channels = description.Append("channels"u8);
        foreach (InputChannel input in rig.Layout.Channels)
        {
            channels.Append("channel"u8)
                .With("label"u8, input.Name).With("unit"u8, "microvolts").With("type"u8, "EEG").With("rail"u8, $"{input.Rail}");
        }

        description.Append("acquisition"u8).With("manufacturer"u8, "Edge").With("synthetic"u8, rig.IsSynthetic ? "true" : "false");
    }

    private static void Describe(LslXml description, Model model)
    {
        LslXml channels = description.Append("channels"u8);
        foreach (string name in model.Classes)
        {
            channels.Append("channel"u8).With("label"u8, name).With("type"u8, "Probability");
        }
    }

    private void Run()
    {
        bool isLastRound = false;
        while (!isLastRound)
        {
            _bell.Wait();
            isLastRound = _isClosing;
            while (_frames.TryTake(out StreamItem frame, out ReadOnlySpan<int> codes))
            {
                _scaler.Push(frame.Index, codes, leadOff: 0);
                _signal.Push(_scaler.Microvolts, frame.Time, sendsNow: _frames.Count == 0);
            }

            while (_events.TryTake(out Event next))
            {
                Push(next);
            }
        }

        SystemClock.Instance.Sleep(Linger);
    }

    private void Push(in Event next)
    {
        if (next.Kind != EventKind.Probabilities)
        {
            (next.Kind == EventKind.Command ? _commands! : _markers).Push(next.Label, next.Time);
            return;
        }

        foreach (ref float probability in _sample.AsSpan())
        {
            _scores.TryTake(out probability);
        }

        _probabilities!.Push(_sample, next.Time, sendsNow: true);
    }

    private readonly struct Event(EventKind kind, long time, ReadOnlySpan<char> label)
    {
        public readonly EventKind Kind = kind;
        public readonly long Time = time;
        public readonly ShortText Label = new(label);
    }
}
