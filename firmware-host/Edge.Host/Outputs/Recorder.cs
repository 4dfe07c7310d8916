using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Boards;
using Edge.Hardware.Linux;
using Edge.Host.Posix;
using Edge.Host.Sources;
using Edge.Recordings.Edf;

namespace Edge.Host.Outputs;

/// <summary>
/// Writes the BDF+ file on a thread of its own, so that a slow disk delays no decision. What finds its ring full is counted, and becomes a
/// gap.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private const int RingSeconds = 8, BytesPerDecision = 64;
    private const long SyncEvery = 5 * Clock.Second, Idle = 20 * Clock.Millisecond;

    private readonly BdfWriter _writer;
    private readonly BoardInput[] _inputs;
    private readonly Ring<Reading> _readings;
    private readonly Ring<Note> _notes = new(256);
    private readonly long[] _offSince;
    private readonly Func<double> _measuredRate;
    private readonly int _rate;
    private readonly bool _waits;
    private readonly Worker _worker;
    private long _droppedNotes, _end;
    private volatile bool _isClosing;

    public Recorder(string path, Rig rig, Func<double> measuredRate, double decisionsPerSecond)
    {
        BoardProfile board = rig.Board;
        _measuredRate = measuredRate;
        (_inputs, _rate, _waits, _readings) = (board.Inputs(), board.Rate, rig.IsFast, new Ring<Reading>(RingSeconds * board.Rate));
        _offSince = [.. _inputs.Select(_ => -1L)];
        int annotationBytes = BdfWriter.DefaultAnnotationBytes + (int)(BytesPerDecision * decisionsPerSecond);
        _writer = BdfWriter.Create(
            path, _rate, [.. _inputs.Select(input => BdfChannel.OfAds1299(input.Name, input.Gain))], DateTime.Now, annotationBytes,
            rig.IsSynthetic);
        _worker = new Worker("recorder", Run);
    }

    /// <summary>Why the file ends early, once it has.</summary>
    public Exception? Failure => _worker.IsDone ? _worker.Failure : null;

    public long UnrecordedSamples { get; private set; }

    public long UnrecordedMarkers => _droppedNotes + _writer.DroppedAnnotations;

    /// <summary>Adds a frame with the inputs that were off in it, or a gap.</summary>
    public void Add(in Reading reading, int leadOff)
    {
        for (int i = 0; i < _inputs.Length; i++)
        {
            // A long spell is written second by second, so that a crash cannot leave it unmarked.
            bool isOff = ((leadOff >> i) & 1) != 0;
            if (_offSince[i] >= 0 && (!isOff || reading.Index - _offSince[i] >= _rate))
            {
                CloseSpell(i);
            }

            _offSince[i] = isOff && _offSince[i] < 0 ? reading.Index : _offSince[i];
        }

        _end = reading.Index + reading.Count;
        if (!(HasRoom(forNote: false) && _readings.TryAdd(reading)) && reading.Kind == ReadingKind.Frame)
        {
            UnrecordedSamples++;
        }
    }

    public void Annotate(double onset, double duration, ReadOnlySpan<char> prefix, ReadOnlySpan<char> label)
    {
        if (!HasRoom(forNote: true))
        {
            _droppedNotes++;
            return;
        }

        Span<char> text = stackalloc char[prefix.Length + Math.Min(label.Length, ShortText.Capacity)];
        prefix.CopyTo(text);
        label[..(text.Length - prefix.Length)].CopyTo(text[prefix.Length..]);
        _notes.TryAdd(new Note { Onset = onset, Duration = duration, Label = new ShortText(text) });

        // An empty reading holds the note's place, so that the file does not depend on the threads' timing.
        _readings.TryAdd(default);
    }

    /// <summary>Writes what is left, and closes the file.</summary>
    public void Dispose()
    {
        for (int i = 0; i < _inputs.Length; i++)
        {
            if (_offSince[i] >= 0)
            {
                CloseSpell(i);
            }
        }

        _isClosing = true;
        _worker.Join();
    }

    private void CloseSpell(int input)
    {
        Annotate((double)_offSince[input] / _rate, (double)(_end - _offSince[input]) / _rate, "BAD_lead-off ", _inputs[input].Name);
        _offSince[input] = -1;
    }

    private bool HasRoom(bool forNote)
    {
        while (!_worker.IsDone && (_readings.Count == _readings.Capacity || (forNote && _notes.Count == _notes.Capacity)))
        {
            if (!_waits)
            {
                return false;
            }

            Doorbell.Nap();
        }

        return !_worker.IsDone;
    }

    private void Run()
    {
        using BdfWriter writer = _writer;
        SystemClock clock = SystemClock.Instance;
        for (long syncAt = clock.Now + SyncEvery; !_isClosing || _readings.Count > 0;)
        {
            while (_readings.TryTake(out Reading reading))
            {
                Write(reading);
            }

            if (clock.Now >= syncAt)
            {
                writer.NoteMeasuredRate(_measuredRate());
                writer.Sync();
                syncAt = clock.Now + SyncEvery;
            }

            clock.Sleep(_waits ? Clock.Millisecond : Idle);
        }

        writer.NoteMeasuredRate(_measuredRate());
    }

    private void Write(in Reading reading)
    {
        if (reading.Count == 0)
        {
            _notes.TryTake(out Note note);
            _writer.Annotate(note.Onset, note.Duration, note.Label.Text);
            return;
        }

        bool isFrame = reading.Kind == ReadingKind.Frame;
        _writer.Skip(reading.Index + (isFrame ? 0 : reading.Count) - _writer.Position);
        if (isFrame)
        {
            Span<int> codes = stackalloc int[_inputs.Length];
            for (int i = 0; i < codes.Length; i++)
            {
                codes[i] = reading.Codes[_inputs[i].Slot];
            }

            _writer.Write(codes);
        }
    }

    private struct Note
    {
        public double Onset, Duration;
        public ShortText Label;
    }
}
