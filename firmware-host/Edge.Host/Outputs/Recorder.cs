using Edge.Hardware;
using Edge.Hardware.Acquisition;
using Edge.Hardware.Linux;
using Edge.Host.Posix;
using Edge.Host.Sources;
using Edge.Recordings;
using Edge.Recordings.Edf;

namespace Edge.Host.Outputs;

/// <summary>
/// Writes the BDF+ file on a thread of its own, so that a slow disk delays no decision. What finds its queue full is counted, and becomes a
/// gap.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private const int QueueSeconds = 8, BytesPerDecision = 64, NotesPerWake = 32;
    private const long SyncEvery = 5 * Clock.Second;

    private readonly BdfWriter _writer;
    private readonly string[] _names;
    private readonly SampleQueue _stream;
    private readonly Ring<Note> _notes = new(256);
    private readonly long[] _offSince;
    private readonly Func<double> _measuredRate;
    private readonly double _rate;
    private readonly long _samplesPerWake;
    private readonly bool _waits;
    private readonly Doorbell _bell;
    private readonly Worker _worker;
    private long _droppedNotes, _end, _wakeAt;
    private int _leadOff;
    private volatile bool _isClosing;

    public Recorder(string path, Rig rig, Func<double> measuredRate, double decisionsPerSecond)
    {
        StreamLayout layout = rig.Layout;
        _measuredRate = measuredRate;
        _names = layout.Names;
        _rate = layout.Rate;
        _waits = rig.IsFast;
        _stream = new SampleQueue(layout, QueueSeconds);
        _offSince = [.. _names.Select(_ => -1L)];

        // A record lasts half a second, and nothing can be written before it is full.
        _samplesPerWake = layout.SamplesIn(0.5);
        BdfChannel[] channels = [.. layout.Channels.Select(input => new BdfChannel(new Channel(input.Name, Rail: input.Rail), input.Rail))];
        int annotationBytes = BdfWriter.DefaultAnnotationBytes + (int)(BytesPerDecision * decisionsPerSecond);
        _writer = BdfWriter.Create(path, _rate, channels, DateTime.Now, annotationBytes, rig.IsSynthetic);
        _bell = new Doorbell(rig.IsFast);
        _worker = new Worker("recorder", Run);
    }

    /// <summary>Why the file ends early, once it has.</summary>
    public Exception? Failure => _worker.IsDone ? _worker.Failure : null;

    public long UnrecordedSamples { get; private set; }

    public long UnrecordedMarkers => _droppedNotes + _writer.DroppedAnnotations;

    /// <summary>Adds a frame or a gap.</summary>
    public void Add(in StreamItem item, ReadOnlySpan<int> codes)
    {
        NoteLeadOff(item.Index, item.LeadOff);
        _end = item.Index + item.Count;
        bool isQueued = HasRoom(forNote: false) && _stream.TryAdd(item, codes);
        if (!isQueued && item.Kind == ReadingKind.Frame)
        {
            UnrecordedSamples++;
        }

        if (_end >= _wakeAt)
        {
            _wakeAt = _end - (_end % _samplesPerWake) + _samplesPerWake;
            _bell.Ring();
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

        // An empty item holds the note's place, so that the file does not depend on the threads' timing.
        _stream.TryAdd(default, []);
        if (_notes.Count >= NotesPerWake)
        {
            _bell.Ring();
        }
    }

    /// <summary>Writes what is left, and closes the file.</summary>
    public void Dispose()
    {
        if (_isClosing)
        {
            return;
        }

        NoteLeadOff(_end, leadOff: 0);
        _isClosing = true;
        _bell.Ring();
        _worker.Join();
        _bell.Dispose();
    }

    /// <summary>A long spell is written second by second, so that a crash cannot leave it unmarked.</summary>
    private void NoteLeadOff(long index, int leadOff)
    {
        for (int i = 0; (leadOff | _leadOff) >> i != 0; i++)
        {
            bool isOff = ((leadOff >> i) & 1) != 0;
            if (_offSince[i] >= 0 && (!isOff || index - _offSince[i] >= _rate))
            {
                Annotate(_offSince[i] / _rate, (_end - _offSince[i]) / _rate, "BAD_lead-off ", _names[i]);
                _offSince[i] = -1;
            }

            if (isOff && _offSince[i] < 0)
            {
                _offSince[i] = index;
            }
        }

        _leadOff = leadOff;
    }

    private bool HasRoom(bool forNote)
    {
        while (!_worker.IsDone && (_stream.IsFull || (forNote && _notes.Count == _notes.Capacity)))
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
        long syncAt = clock.Now + SyncEvery;
        bool isLastRound = false;
        while (!isLastRound)
        {
            _bell.Wait();
            isLastRound = _isClosing;
            while (_stream.TryTake(out StreamItem item, out ReadOnlySpan<int> codes))
            {
                Write(item, codes);
            }

            if (clock.Now >= syncAt)
            {
                writer.NoteMeasuredRate(_measuredRate());
                writer.Sync();
                syncAt = clock.Now + SyncEvery;
            }
        }

        writer.NoteMeasuredRate(_measuredRate());
    }

    private void Write(in StreamItem item, ReadOnlySpan<int> codes)
    {
        if (item.Count == 0)
        {
            _notes.TryTake(out Note note);
            _writer.Annotate(note.Onset, note.Duration, note.Label.Text);
        }
        else if (item.Kind == ReadingKind.Frame)
        {
            _writer.Skip(item.Index - _writer.Position);
            _writer.Write(codes);
        }
        else
        {
            _writer.Skip(item.Index + item.Count - _writer.Position);
        }
    }

    private struct Note
    {
        public double Onset, Duration;
        public ShortText Label;
    }
}
