using System.Globalization;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;
using Edge.Host.Inputs;
using Edge.Host.Posix;

namespace Edge.Host.Lsl;

/// <summary>
/// The thread that takes another program's markers from the first channel of its stream. It waits for that stream to start, and follows it
/// when its program is run again.
/// </summary>
internal sealed class LslMarkerReader : IDisposable
{
    public const string Option = "--lsl-markers";
    private const long LookEvery = Clock.Second / 4;

    private readonly LslStream _stream;
    private readonly Doorbell _decider;
    private readonly float[] _values = new float[LslStream.MaxChannels];
    private readonly Worker _worker;
    private float _lastValue;
    private long _heardAt, _lookedAt;
    private State _state;
    private volatile bool _isClosing;

    /// <exception cref="DeviceException">The sender does not answer.</exception>
    public LslMarkerReader(LslStream stream, Doorbell decider)
    {
        _stream = stream;
        _decider = decider;

        // Formatting sets itself up on first use, which allocates.
        Format(0.5f, stackalloc char[ShortText.Capacity]);
        stream.Start();
        _heardAt = Now;
        Enter(stream.IsConnected ? State.Flowing : State.Waiting);
        _worker = new Worker("lsl-markers", Run);
    }

    private enum State
    {
        Flowing,
        Waiting,
        Ambiguous,
        Lost,
    }

    public Ring<TimedMarker> Markers { get; } = new(64);

    private static long Now => SystemClock.Instance.Now;

    public void Dispose()
    {
        _isClosing = true;
        _worker.Join();
        _stream.Dispose();
    }

    private static int Format(float value, Span<char> text)
    {
        value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture);
        return length;
    }

    private void Run()
    {
        Span<char> text = stackalloc char[4 * ShortText.Capacity];
        while (!_isClosing)
        {
            if (_stream.IsConnected)
            {
                Pull(text);
            }
            else
            {
                SystemClock.Instance.Sleep(LookEvery);
            }

            if (Now - _lookedAt >= LookEvery)
            {
                _lookedAt = Now;
                Look();
            }
        }
    }

    private void Pull(Span<char> text)
    {
        const double Seconds = (double)LookEvery / Clock.Second;
        LslInfo sender = _stream.Sender!.Value;
        int length = 0;
        PullResult result = sender.IsText
            ? _stream.Inlet.Pull(text, Seconds, out double stamp, out length)
            : _stream.Inlet.Pull(_values, Seconds, out stamp);
        if (result == PullResult.Lost)
        {
            _stream.NoteClosed();
            Enter(State.Lost);
        }
        else if (result == PullResult.Sample)
        {
            _heardAt = Now;
            Enter(State.Flowing);
            length = sender.IsText ? length : FormatCode(sender.Rate, text);
            if (!text[..length].IsWhiteSpace())
            {
                Add(MarkerInput.Parse(text[..length], _stream.LocalTimeOf(stamp)));
            }
        }
    }

    /// <summary>A stream of numbers with a rate is a trigger line, whose markers are its changes to anything but 0.</summary>
    private int FormatCode(double rate, Span<char> text)
    {
        bool isMarker = rate == 0 || (_values[0] != 0 && !_values[0].Equals(_lastValue));
        _lastValue = _values[0];
        return isMarker ? Format(_values[0], text) : 0;
    }

    private void Look()
    {
        switch (_stream.Follow())
        {
            case Sighting.Joined:
                // The sender before it may have died unnoticed, and markers may have been missed since.
                Enter(_state == State.Flowing ? State.Lost : _state);
                Enter(State.Flowing);
                (_heardAt, _lastValue) = (Now, 0);
                break;
            case Sighting.Present:
                Enter(State.Flowing);
                break;
            case Sighting.Ambiguous:
                Enter(State.Ambiguous);
                break;
            case Sighting.Absent when _state == State.Flowing && Now - _heardAt > LslStream.ForgetSeconds * Clock.Second:
                Enter(State.Lost);
                break;
        }
    }

    /// <summary>Reports each change, as a fault.</summary>
    private void Enter(State state)
    {
        if (state == _state)
        {
            return;
        }

        (string name, string message) = state switch
        {
            State.Waiting => ("markers-waiting", "The LSL marker stream has not started. Waiting for it."),
            State.Ambiguous => ("markers-ambiguous", "Several LSL marker streams have that name. Stop all but one of them."),
            State.Lost => ("markers-lost", "The LSL marker stream has gone. Waiting for it, from the same computer."),
            _ when _state == State.Lost => ("markers-recovered", "The LSL marker stream is back."),
            _ => ("markers-found", "The LSL marker stream has started."),
        };
        _state = state;
        Add(new TimedMarker { ProblemName = name, Problem = message });
    }

    private void Add(in TimedMarker marker)
    {
        while (!Markers.TryAdd(marker) && !_isClosing)
        {
            Doorbell.Nap();
        }

        _decider.Ring();
    }
}
