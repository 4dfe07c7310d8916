using System.Globalization;
using System.Text.Unicode;
using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;

namespace Edge.Host.Inputs;

/// <summary>A marker from outside, not yet placed on the sample clock; or else why a line is no marker.</summary>
internal struct TimedMarker
{
    public ShortText Label;

    /// <summary>CLOCK_MONOTONIC nanoseconds.</summary>
    public long Time;
    public double Seconds;
    public string? Problem;

    /// <summary>The fault under which the problem is reported, if not <c>marker-rejected</c>.</summary>
    public string? ProblemName;
}

/// <summary>Reads markers from standard input, one a line: <c>LABEL[⇥at=SECONDS][⇥duration=SECONDS]</c>.</summary>
internal sealed class MarkerInput(Ring<TimedMarker> markers)
{
    public const int Descriptor = 0;
    private const double MaxSeconds = 1e9;

    private readonly byte[] _bytes = new byte[4096];
    private int _length;
    private long _readAt;
    private bool _isAtEnd, _isSkipping;

    /// <summary>Every line that was read has been passed on, and more may come.</summary>
    public bool WantsMore => !_isAtEnd && !HasBacklog;

    /// <summary>A line is waiting for room in the ring.</summary>
    public bool HasBacklog => _length == _bytes.Length || (_isAtEnd && _length > 0) || _bytes.AsSpan(0, _length).Contains((byte)'\n');

    public bool IsExhausted => _isAtEnd && _length == 0;

    public static TimedMarker Parse(ReadOnlySpan<char> line, long now)
    {
        var marker = new TimedMarker { Time = now };
        foreach (Range part in line.Split('\t'))
        {
            ReadOnlySpan<char> field = line[part].Trim();
            if (part.Start.Value == 0)
            {
                marker.Label = new ShortText(field);
                marker.Problem = field.Length switch
                {
                    0 => "A marker has no label.",
                    > ShortText.Capacity => "A marker's label is over 120 characters long.",
                    _ => null,
                };
            }
            else if (Number(field, "at=") is double at)
            {
                marker.Time = (long)(at * Clock.Second);
            }
            else if (Number(field, "duration=") is double seconds)
            {
                marker.Seconds = seconds;
            }
            else if (!field.IsEmpty)
            {
                marker.Problem =
                    "A marker line is not understood. After the label, write at=SECONDS or duration=SECONDS, each after a tab.";
            }
        }

        return marker;
    }

    /// <summary>Call it only when the descriptor is ready.</summary>
    public void Read()
    {
        int count = Libc.Read(Descriptor, _bytes.AsSpan(_length));
        _isAtEnd = count == 0 || (count < 0 && Libc.Error is not (Libc.Interrupted or Libc.TryAgain));
        _length += Math.Max(0, count);
        _readAt = SystemClock.Instance.Now;
    }

    /// <summary>Passes on as many lines as the ring has room for.</summary>
    public void Deliver()
    {
        Span<char> text = stackalloc char[_bytes.Length];
        while (_length > 0 && markers.Count < markers.Capacity)
        {
            int end = _bytes.AsSpan(0, _length).IndexOf((byte)'\n');
            if (end < 0 && !_isAtEnd && _length < _bytes.Length)
            {
                return;
            }

            int taken = end < 0 ? _length : end + 1;
            Utf8.ToUtf16(_bytes.AsSpan(0, taken), text, out _, out int letters);
            ReadOnlySpan<char> line = text[..letters].TrimStart('\uFEFF');
            if (!_isSkipping && !line.IsWhiteSpace())
            {
                markers.TryAdd(Parse(line, _readAt));
            }

            _isSkipping = end < 0;
            _bytes.AsSpan(taken, _length - taken).CopyTo(_bytes);
            _length -= taken;
        }
    }

    private static double? Number(ReadOnlySpan<char> field, string key) =>
        field.StartsWith(key)
            && double.TryParse(field[key.Length..], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= 0 and <= MaxSeconds
            ? value
            : null;
}
