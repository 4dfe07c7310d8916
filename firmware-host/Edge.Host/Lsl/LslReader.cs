using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;
using Edge.Host.Sources;

namespace Edge.Host.Lsl;

/// <summary>
/// An LSL stream in place of a board. Values become 24-bit codes at once, so that the decoder sees exactly what the recording holds.
/// While the sender is silent, the gap grows by this machine's clock.
/// </summary>
internal sealed class LslReader(LslStream stream, LslInput[] inputs, double rate) : SampleReader
{
    private const double PullSeconds = 0.1, MinOutageSeconds = 0.1;
    private const long MinPatience = Clock.Second / 2, MaxPatience = 3 * Clock.Second;

    private static readonly (string, string)
        Missing = ("lost-samples", "The LSL stream's time stamps show that samples are missing. Check the headset's link."),
        Dropout = ("dropout", "The LSL stream has stopped. Waiting for it; check its sender and the network."),
        Changed = ("stream-changed", "The LSL stream is back with other channels or another rate. Restart Edge to use it."),
        Recovered = ("recovered", "The LSL stream is flowing again.");

    private readonly SampleClock _clock = new(rate);
    private readonly float[] _values = new float[stream.Listing.Channels];
    private readonly int[] _codes = new int[inputs.Length];
    private StreamHandler? _deliver;
    private long _limit, _position, _resets, _quietUntil;
    private long _patience = MinPatience;
    private (long Index, long Time, long Arrival) _last;
    private bool _isOut, _hasReportedChange;

    public override long Position => _position;

    public override double MeasuredRate => 1 / _clock.Period;

    public override long Resets => _resets;

    private static long Now => SystemClock.Instance.Now;

    public override void Prepare(StreamHandler deliver, long limit)
    {
        _deliver = deliver;
        _limit = limit;
        _ = Missing;
        stream.Connect();
    }

    public override void Start() => _last = (-1, Now, Now);

    public override bool Poll()
    {
        if (!stream.IsConnected)
        {
            Reconnect();
            return _position < _limit;
        }

        PullResult result = stream.Pull(_values, PullSeconds, out double stamp);
        long silence = Now - _last.Arrival;
        if (result == PullResult.Sample)
        {
            Take(stamp);
        }
        else if (result == PullResult.Lost || silence > 2 * MaxPatience)
        {
            LoseOutage();
            stream.Disconnect();
        }
        else if (silence > _patience)
        {
            ReportOutage();
            LoseUntil(IndexAt(Now - _patience));
        }

        return _position < _limit;
    }

    public override void Stop() => stream.Disconnect();

    public override void Dispose() => stream.Disconnect();

    /// <summary>The sample that would arrive at this time.</summary>
    private long IndexAt(long arrival) => _last.Index + (long)((arrival - _last.Arrival) / _clock.Period / Clock.Second);

    private void Take(double stamp)
    {
        long? missing = _clock.Advance(stamp);
        if (missing is null && (_position > 0 || _isOut))
        {
            LoseOutage();
        }

        long index = missing is null ? _position : _last.Index + 1 + missing.Value;
        long arrival = Now;
        if (index < _position)
        {
            // It was given up too soon: this sender pauses for longer, perhaps between large chunks.
            _patience = Math.Clamp(3 * (arrival - _last.Arrival) / 2, _patience, MaxPatience);
        }

        _last = (index, stream.LocalTimeOf(_clock.Stamp), arrival);
        bool isUsable = Quantise();
        LoseUntil(isUsable ? index : index + 1);
        if (isUsable && index == _position && _position < _limit)
        {
            if (_isOut)
            {
                Announce(Recovered);
            }

            _isOut = _hasReportedChange = false;
            _position++;
            _deliver!(new StreamItem { Kind = ReadingKind.Frame, Index = index, Count = 1, Time = _last.Time }, _codes);
        }
    }

    /// <returns>False if a value is not a number, which is how some senders fill in for lost samples.</returns>
    private bool Quantise()
    {
        bool isFinite = true;
        for (int i = 0; i < inputs.Length; i++)
        {
            double share = _values[inputs[i].Position] * inputs[i].MicrovoltsPerUnit / inputs[i].Channel.Rail;
            _codes[i] = (int)Math.Clamp(Math.Round(share * Datasheet.FullScaleCode), Datasheet.MinCode, Datasheet.MaxCode);
            isFinite &= double.IsFinite(share);
        }

        return isFinite;
    }

    private void Reconnect()
    {
        _resets++;
        bool isConnected = stream.TryReconnect();
        LoseOutage();
        if (isConnected)
        {
            _clock.Restart();
            _last = (_position - 1, TimeOf(_position - 1), Now);
        }
        else if (stream.HasChanged && !_hasReportedChange)
        {
            _hasReportedChange = true;
            Announce(Changed);
        }
    }

    /// <summary>Accounts for the time up to now, with a gap that is too long to be bridged.</summary>
    private void LoseOutage()
    {
        long minEnd = _isOut ? _position : _position + (long)Math.Ceiling(MinOutageSeconds * rate);
        ReportOutage();
        LoseUntil(Math.Max(minEnd, IndexAt(Now)));
    }

    private void ReportOutage()
    {
        if (!_isOut)
        {
            _isOut = true;
            Announce(Dropout);
        }
    }

    private void LoseUntil(long end)
    {
        end = Math.Min(end, _limit);
        if (end <= _position)
        {
            return;
        }

        if (!_isOut && _position >= _quietUntil)
        {
            _quietUntil = _position + (long)rate;
            Announce(Missing);
        }

        var gap = new StreamItem { Kind = ReadingKind.Lost, Index = _position, Count = end - _position, Time = TimeOf(_position) };
        _position = end;
        _deliver!(gap, []);
    }

    private long TimeOf(long index) => _last.Time + (long)((index - _last.Index) * _clock.Period * Clock.Second);

    private void Announce((string, string) fault) =>
        _deliver!(new StreamItem { Kind = ReadingKind.Fault, Index = _position, Fault = fault }, []);
}
