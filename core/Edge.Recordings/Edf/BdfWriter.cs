using System.Globalization;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Recordings.Edf;

/// <summary>Streams 24-bit codes, gaps and annotations into a BDF+ file. Allocates nothing once made; for one thread at a time.</summary>
/// <remarks>
/// <para>
/// Call <see cref="Write"/> for frames, <see cref="Skip"/> for lost ones and <see cref="Annotate"/> for events, then
/// <see cref="Dispose"/>. Any but <see cref="Annotate"/> may wait for the disk, so keep them off the thread that reads the chip.
/// </para>
/// <para>
/// Records last half a second (a second at odd rates). Each goes to the system as soon as it is full, and the header is kept up to
/// date, so a killed process loses only the record in hand. Places with no sample repeat the last code and are marked as
/// <see cref="Padding"/>, which Edge's reader drops; records with nothing in them are left out, which makes the file BDF+D.
/// </para>
/// <para>
/// A failed write cuts the file back to its last whole record and throws an <see cref="InputException"/>, once. Later calls do nothing.
/// </para>
/// </remarks>
internal sealed class BdfWriter : IDisposable
{
    /// <summary>Enough for about 25 annotations a second; bursts above that queue.</summary>
    public const int DefaultAnnotationBytes = 1024;

    private readonly Stream _stream;
    private readonly string _path;
    private readonly bool _ownsStream;
    private readonly BdfLayout _layout;
    private readonly AnnotationQueue _annotations;
    private readonly double _timeScale;
    private readonly byte[] _record;
    private readonly bool[] _padded;
    private readonly char[] _paddingLabel;
    private readonly int[] _lastCodes;
    private readonly int _headerBytes;
    private long _records;
    private bool _isDiscontinuous;
    private bool _isClosed;

    /// <summary>Writes to an empty, seekable stream, which it leaves open. <paramref name="path"/> is for messages.</summary>
    public BdfWriter(
        Stream stream, string path, double rate, IReadOnlyList<BdfChannel> channels, DateTime? start, int annotationBytes,
        bool synthetic = false)
        : this(stream, path, rate, new BdfLayout(rate, channels, annotationBytes) { IsSynthetic = synthetic }, start, ownsStream: false)
    {
    }

    private BdfWriter(Stream stream, string path, double rate, BdfLayout layout, DateTime? start, bool ownsStream)
    {
        _stream = stream;
        _path = path;
        _layout = layout;
        _ownsStream = ownsStream;
        _annotations = new AnnotationQueue(layout.EventBytes);
        _timeScale = rate * layout.Seconds / layout.Samples;
        _record = new byte[layout.RecordBytes];
        _padded = new bool[layout.Samples];
        _lastCodes = new int[layout.Channels];
        _paddingLabel = new char[Padding.MaxLength(layout.Samples)];

        // The framework sets up number formatting on first use, which must not fall in the middle of a recording.
        AnnotationQueue.Encode(0.5, 0.5, "", _record.AsSpan(layout.SignalBytes));
        byte[] header = layout.Header(start);
        _headerBytes = header.Length;
        stream.Write(header);
    }

    /// <summary>Frames so far, gaps included: the index of the next one.</summary>
    public long Position { get; private set; }

    /// <summary>Annotations that found the queue full.</summary>
    public long DroppedAnnotations { get; private set; }

    private int Filled => (int)(Position % _layout.Samples);

    /// <summary>Starts a new file. One that exists is never touched: that is an <see cref="InputException"/>.</summary>
    /// <param name="path">Where.</param>
    /// <param name="rate">Frames per second.</param>
    /// <param name="channels">Each with its full scale.</param>
    /// <param name="start">The local time of the first frame, or null to leave it out.</param>
    /// <param name="annotationBytes">Room for annotations per second. Each takes about 15 bytes and its label, which is cut to
    /// fit a record.</param>
    /// <param name="synthetic">Says so in the header.</param>
    public static BdfWriter Create(
        string path, double rate, IReadOnlyList<BdfChannel> channels, DateTime? start = null, int annotationBytes = DefaultAnnotationBytes,
        bool synthetic = false)
    {
        CheckName(path);
        AtomicFile.CheckWritable(path, overwrite: false);
        var layout = new BdfLayout(rate, channels, annotationBytes) { IsSynthetic = synthetic };
        FileStream? file = null;
        try
        {
            file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            return new BdfWriter(file, path, rate, layout, start, ownsStream: true);
        }
        catch (Exception failure) when (IsWriteFailure(failure))
        {
            if (file is not null)
            {
                file.Dispose();
                File.Delete(path);
            }

            throw new InputException(
                path, $"cannot be written ({failure.Message})", "Check the folder's permissions and free space.", failure);
        }
    }

    /// <summary>Appends whole frames of signed codes, one per channel. Codes beyond 24 bits are clipped.</summary>
    public void Write(ReadOnlySpan<int> codes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length % _lastCodes.Length, 0, nameof(codes));
        for (; !codes.IsEmpty && !_isClosed; codes = codes[_lastCodes.Length..])
        {
            codes[.._lastCodes.Length].CopyTo(_lastCodes);
            Advance(padded: false);
        }
    }

    /// <summary>Notes that so many frames were lost. Takes no longer for an hour than for a second.</summary>
    public void Skip(long samples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(samples);
        while (samples > 0 && !_isClosed)
        {
            // The first record fixes the time origin, and waiting annotations should reach the disk even while the chip is silent.
            if (Filled == 0 && samples >= _layout.Samples && _records > 0 && _annotations.IsEmpty)
            {
                Position += samples - (samples % _layout.Samples);
                samples %= _layout.Samples;
            }
            else
            {
                Advance(padded: true);
                samples--;
            }
        }
    }

    /// <summary>Queues an event, in any order. False if the queue is full.</summary>
    /// <param name="onset">Seconds from the first frame, gaps included: a frame's index over the rate.</param>
    /// <param name="duration">Seconds; 0 for an instant.</param>
    /// <param name="label">Any text. Control characters become spaces.</param>
    public bool Annotate(double onset, double duration, ReadOnlySpan<char> label)
    {
        bool added = !_isClosed && double.IsFinite(onset) && _annotations.TryAdd(onset * _timeScale, duration * _timeScale, label);
        DroppedAnnotations += added ? 0 : 1;
        return added;
    }

    /// <summary>Notes the converter's true rate at the end of the header's recording field. Times stay those of the nominal rate.</summary>
    public void NoteMeasuredRate(double hertz)
    {
        const int FieldEnd = 168;
        Span<byte> note = stackalloc byte[80 - 30];
        note.Fill((byte)' ');
        " measured_Hz="u8.CopyTo(note);
        hertz.TryFormat(note[13..], out _, "F4", CultureInfo.InvariantCulture);
        try
        {
            if (!_isClosed)
            {
                WriteAt(FieldEnd - note.Length, note);
            }
        }
        catch (IOException failure)
        {
            throw Abandon(failure);
        }
    }

    /// <summary>Has the system put the records so far on the disk itself. Call it every few seconds, against a power cut.</summary>
    public void Sync()
    {
        try
        {
            if (!_isClosed && _stream is FileStream file)
            {
                file.Flush(flushToDisk: true);
            }
        }
        catch (IOException failure)
        {
            throw Abandon(failure);
        }
    }

    /// <summary>Pads and writes the last record and the annotations that still wait, and closes the file.</summary>
    public void Dispose()
    {
        try
        {
            while (!_isClosed && (Filled > 0 || _records == 0 || !_annotations.IsEmpty))
            {
                Advance(padded: true);
            }

            Sync();
        }
        finally
        {
            _isClosed = true;
            if (_ownsStream)
            {
                _stream.Dispose();
            }
        }
    }

    // Other programs go by a file's extension.
    private static void CheckName(string path)
    {
        string[] otherFormats = ".csv .tsv .txt .xlsx .json .edf .gdf .fif .mat .set .fdt .vhdr .eeg .xdf .npy .gz .edge".Split(' ');
        if (otherFormats.Contains(Path.GetExtension(path).ToLowerInvariant()))
        {
            throw new InputException(
                path, "is not a name for BDF+, in which Edge records", "End it in .bdf. Afterwards, edge-trainer convert can make a CSV.");
        }
    }

    // A limit on file size surfaces as an argument out of range.
    private static bool IsWriteFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private void Advance(bool padded)
    {
        int filled = Filled;
        for (int c = 0; c < _lastCodes.Length; c++)
        {
            int code = Math.Clamp(_lastCodes[c], -SignalNote.FullScaleCode, SignalNote.FullScaleCode - 1);
            int at = 3 * ((c * _layout.Samples) + filled);
            (_record[at], _record[at + 1], _record[at + 2]) = ((byte)code, (byte)(code >> 8), (byte)(code >> 16));
        }

        _padded[filled] = padded;
        Position++;
        if (filled + 1 == _layout.Samples)
        {
            long index = (Position / _layout.Samples) - 1;
            FillAnnotations(index * _layout.Seconds);
            Store(index);
        }
    }

    private void FillAnnotations(double onset)
    {
        Span<byte> room = _record.AsSpan(_layout.SignalBytes);
        room.Clear();
        room = room[AnnotationQueue.Encode(onset, 0, "", room)..];
        if (_padded.AsSpan().IndexOf(true) is >= 0 and int first)
        {
            ReadOnlySpan<bool> stretch = _padded.AsSpan(first..(_padded.AsSpan().LastIndexOf(true) + 1));
            ReadOnlySpan<char> label = _paddingLabel.AsSpan(0, Padding.Describe(stretch, _paddingLabel));
            double period = _layout.Seconds / _layout.Samples;
            room = room[AnnotationQueue.Encode(onset + (first * period), stretch.Length * period, label, room)..];
        }

        _annotations.MoveTo(room);
    }

    private void Store(long index)
    {
        try
        {
            if (index != _records && !_isDiscontinuous)
            {
                WriteAt(EdfHeader.ReservedAt, "BDF+D"u8);
                _isDiscontinuous = true;
            }

            WriteAt(_headerBytes + (_records * _record.Length), _record);
            Span<byte> count = stackalloc byte[8];
            count.Fill((byte)' ');
            (++_records).TryFormat(count, out _, provider: CultureInfo.InvariantCulture);
            WriteAt(EdfHeader.RecordCountAt, count);
        }
        catch (Exception failure) when (IsWriteFailure(failure))
        {
            throw Abandon(failure);
        }
    }

    private void WriteAt(long position, ReadOnlySpan<byte> bytes)
    {
        _stream.Position = position;
        _stream.Write(bytes);
    }

    private InputException Abandon(Exception failure)
    {
        _isClosed = true;
        try
        {
            _stream.SetLength(_headerBytes + (_records * _record.Length));
        }
        catch (IOException)
        {
            // Readers leave out a record that is cut short.
        }

        string kept = _ownsStream ? $"The first {_records * _layout.Seconds:0.#} s of signal are safe in it. " : "";
        return new InputException(_path, $"cannot be written further ({failure.Message})", $"{kept}Check the disk's free space.", failure);
    }
}
