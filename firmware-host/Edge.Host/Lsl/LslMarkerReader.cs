using System.Globalization;
using Edge.Core;
using Edge.Hardware.Acquisition;
using Edge.Host.Inputs;
using Edge.Host.Posix;

namespace Edge.Host.Lsl;

/// <summary>The thread that takes another program's markers from the first channel of its stream, and finds it again if it goes.</summary>
internal sealed class LslMarkerReader : IDisposable
{
    public const string Option = "--lsl-markers";
    private const double PullSeconds = 0.5;
    private const int MaxChannels = 512;

    private readonly LslStream _stream;
    private readonly Doorbell _decider;
    private readonly float[] _values;
    private readonly Worker _worker;
    private float _lastValue;
    private volatile bool _isClosing;

    /// <exception cref="Hardware.DeviceException">The sender does not answer.</exception>
    public LslMarkerReader(LslStream stream, Doorbell decider)
    {
        if (stream.Listing.Channels > MaxChannels)
        {
            throw new InputException(
                $"{Option} {stream.Listing.Name}", $"has {stream.Listing.Channels} channels", "Use a stream of markers, which has one.");
        }

        _stream = stream;
        _decider = decider;
        _values = new float[stream.Listing.Channels];

        // Formatting sets itself up on first use, which allocates.
        Format(0.5f, stackalloc char[ShortText.Capacity]);
        stream.Connect();
        _worker = new Worker("lsl-markers", Run);
    }

    public Ring<TimedMarker> Markers { get; } = new(64);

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
            if (!_stream.IsConnected)
            {
                if (_stream.TryReconnect())
                {
                    Add(new TimedMarker { ProblemName = "markers-recovered", Problem = "The LSL marker stream is back." });
                }

                continue;
            }

            PullResult result = _stream.Listing.IsText
                ? _stream.Pull(text, PullSeconds, out double stamp, out int length)
                : PullCode(text, out stamp, out length);
            if (result == PullResult.Lost)
            {
                _stream.Disconnect();
                Add(new TimedMarker { ProblemName = "markers-lost", Problem = "The LSL marker stream has gone. Waiting for it." });
            }
            else if (result == PullResult.Sample && !text[..length].IsWhiteSpace())
            {
                Add(MarkerInput.Parse(text[..length], _stream.LocalTimeOf(stamp)));
            }
        }
    }

    /// <summary>A stream of numbers with a rate is a trigger line, whose markers are its changes to anything but 0.</summary>
    private PullResult PullCode(Span<char> text, out double stamp, out int length)
    {
        length = 0;
        PullResult result = _stream.Pull(_values, PullSeconds, out stamp);
        if (result == PullResult.Sample)
        {
            bool isMarker = _stream.Listing.Rate == 0 || (_values[0] != 0 && !_values[0].Equals(_lastValue));
            length = isMarker ? Format(_values[0], text) : 0;
            _lastValue = _values[0];
        }

        return result;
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
