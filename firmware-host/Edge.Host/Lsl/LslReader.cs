using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Chips;
using Edge.Hardware.Linux;
using Edge.Host.Sources;

namespace Edge.Host.Lsl;

/// <summary>
/// An LSL stream in place of a board. Values become 24-bit codes at once, so that the decoder sees exactly what the recording holds.
/// Silence is not yet a gap, since a stalled network delivers its samples later. Once the sender is given up, the gap grows by this
/// machine's clock.
/// </summary>
internal sealed class LslReader(LslStream stream, LslInput[] inputs, double rate) : SampleReader
{
    private const double PullSeconds = 0.1, MinOutageSeconds = 0.1;

    // Under the 30 s that liblsl buffers, and after which the console restarts a silent host.
    private const long MaxStall = 20 * Clock.Second;

    // A backlog is passed on at this many times its own pace, which the decoder's and the recorder's queues can take.
    private const int CatchUpSpeed = 8;

    private static readonly (string, string)
        Missing = ("lost-samples", "The LSL stream's time stamps show that samples are missing. Check the headset's link."),
        Dropout = ("dropout", "The LSL stream has stopped or is late. Waiting for it; check its sender and the network."),
        Changed = ("stream-changed", "The LSL stream is back with other channels or another rate. Restart Edge to use it."),
        Recovered = ("recovered", "The LSL stream is flowing again.");

    private readonly SampleClock _clock = new(rate);
    private readonly Backlog _backlog = new();
    private readonly float[] _values = new float[stream.Sender!.Value.Channels];
    private readonly int[] _codes = new int[inputs.Length];
    private StreamHandler? _deliver;
    private long _limit, _position, _resets, _quietUntil, _pacedUntil;
    private (long Index, long Time) _last;
    private bool _isOut, _isInGap, _hasReportedChange;

    public override long Position => _position;

    public override double MeasuredRate => 1 / _clock.Period;

    public override long Resets => _resets;

    private static long Now => SystemClock.Instance.Now;

    public override void Prepare(StreamHandler deliver, long limit)
    {
        _deliver = deliver;
        _limit = limit;
        _ = Missing;
        stream.Start();
    }

    public override void Start() => Restart(Now);

    public override bool Poll()
    {
        if (!stream.IsConnected)
        {
            LoseOutage();
            SystemClock.Instance.Sleep((long)(PullSeconds * Clock.Second));
            Follow();
            return _position < _limit;
        }

        PullResult result = stream.Inlet.Pull(_values, PullSeconds, out double stamp);
        long silence = Now - _backlog.LastArrival;
        if (result == PullResult.Sample)
        {
            Take(stamp);
        }
        else if (result == PullResult.Lost)
        {
            LoseOutage();
            stream.NoteClosed();
        }
        else if (silence > MaxStall)
        {
            stream.Disconnect();
        }
        else if (silence > _backlog.Patience)
        {
            ReportOutage(isStall: true);
            Follow();
        }

        return _position < _limit;
    }

    public override void Stop()
    {
        if (_isOut && Now - _backlog.LastArrival > _backlog.Patience)
        {
            LoseOutage();
        }

        stream.Disconnect();
    }

    public override void Dispose() => stream.Disconnect();

    private void Restart(long time)
    {
        _clock.Restart();
        _backlog.Restart(Now);
        _last = (_position - 1, time);
    }

    private void Take(double stamp)
    {
        double previous = _clock.Stamp;
        long? missing = _clock.Advance(stamp);
        if (missing is null)
        {
            stream.SenderClock.Forget();
            if (_position > 0 || _isOut)
            {
                LoseOutage();
            }

            _backlog.Restart(Now);
        }

        long index = _position + (missing ?? 0);
        _backlog.Arrive(Now, missing is null ? 0 : (long)((_clock.Stamp - previous) * Clock.Second));
        _last = (index, stream.LocalTimeOf(_clock.Stamp));
        bool isUsable = Quantise();
        LoseUntil(isUsable ? index : index + 1);
        if (isUsable && _position < _limit)
        {
            Deliver(_backlog.IsLate);
        }
    }

    private void Deliver(bool isLate)
    {
        if (isLate)
        {
            ReportOutage(isStall: false);
            _pacedUntil = Math.Max(_pacedUntil + (Duration(1) / CatchUpSpeed), Now - Clock.Millisecond);
            SystemClock.Instance.SleepUntil(_pacedUntil);
        }
        else if (_isOut)
        {
            _isOut = false;
            Announce(Recovered);
        }

        _isInGap = _hasReportedChange = false;
        _deliver!(new StreamItem { Kind = ReadingKind.Frame, Index = _position++, Count = 1, Time = _last.Time, IsLate = isLate }, _codes);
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

    private void Follow()
    {
        Sighting sighting = stream.Follow();
        if (sighting == Sighting.Joined)
        {
            _resets++;
            LoseOutage();
            Restart(TimeOf(_position - 1));
        }
        else if (sighting == Sighting.Changed && !_hasReportedChange)
        {
            _hasReportedChange = true;
            Announce(Changed);
        }
    }

    /// <summary>Accounts for the time up to now, with a gap that is too long to be bridged.</summary>
    private void LoseOutage()
    {
        long minEnd = _isInGap ? _position : _position + (long)Math.Ceiling(MinOutageSeconds * rate);
        long unseen = Now - _backlog.LastArrival + _backlog.Lag;
        _isInGap = true;
        ReportOutage(isStall: false);
        LoseUntil(Math.Max(minEnd, _last.Index + (long)(unseen / _clock.Period / Clock.Second)));
    }

    private void ReportOutage(bool isStall)
    {
        if (!_isOut)
        {
            _isOut = true;
            Announce(Dropout, isStall);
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

    private long Duration(long samples) => (long)(samples * _clock.Period * Clock.Second);

    private long TimeOf(long index) => _last.Time + Duration(index - _last.Index);

    private void Announce((string, string) fault, bool isLate = false) =>
        _deliver!(new StreamItem { Kind = ReadingKind.Fault, Index = _position, Fault = fault, IsLate = isLate }, []);
}
