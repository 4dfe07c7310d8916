using System.Globalization;
using System.Text;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Edf;

/// <summary>
/// Copies one of Edge's BDF+D files as BDF+C, with a record of <see cref="Padding"/> for each that was left out. MNE joins the records
/// of BDF+D, and so misplaces every event after a gap. Edge reads the same samples, gaps and events from both.
/// </summary>
internal sealed class ContinuousBdf : IDisposable
{
    /// <summary>A longer pause is no dropout, and filling it could take more room than the recording.</summary>
    private const double MaxPaddedSeconds = 3600;

    private readonly FileStream _file;
    private readonly EdfHeader _header;
    private readonly AnnotationParser _parser;
    private readonly long _records;

    public ContinuousBdf(string path)
    {
        var context = new ReadContext(path, new ReadOptions());
        _file = File.OpenRead(path);
        try
        {
            _header = new EdfHeader(context, _file);
            _parser = new AnnotationParser(context, _header);
            bool isOurs = _header is { Format: "BDF+D", Records: > 0, Signals: [{ Note: not null }, .., { IsAnnotations: true }] };
            long whole = isOurs ? PlaceOf(_header.Records - 1) + 1 : _header.Records;
            _records = (whole - _header.Records) * _header.RecordSeconds is > 0 and <= MaxPaddedSeconds ? whole : _header.Records;
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>False if the copy still has gaps, being too long to fill.</summary>
    public bool IsContinuous => NeedsPadding || !_header.Format.EndsWith('D');

    /// <summary>The length of the copy's records together.</summary>
    public double Seconds => _records * _header.RecordSeconds;

    private bool NeedsPadding => _records > _header.Records;

    public void CopyTo(Stream destination)
    {
        _file.Position = 0;
        if (!NeedsPadding)
        {
            _file.CopyTo(destination);
            return;
        }

        byte[] header = new byte[_header.PositionOf(0)];
        _file.ReadExactly(header);
        "BDF+C"u8.CopyTo(header.AsSpan(EdfHeader.ReservedAt));
        Encoding.ASCII.GetBytes(_records.ToString(CultureInfo.InvariantCulture).PadRight(8), header.AsSpan(EdfHeader.RecordCountAt));
        destination.Write(header);

        byte[] record = new byte[_header.RecordBytes];
        for (long stored = 0, place = 0; stored < _header.Records; stored++, place++)
        {
            for (long next = Math.Min(PlaceOf(stored), _records - (_header.Records - stored)); place < next; place++)
            {
                Pad(record, place);
                destination.Write(record);
            }

            _file.ReadExactly(record);
            destination.Write(record);
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Where a stored record belongs, counted in records.</summary>
    private long PlaceOf(long stored) => (long)Math.Round((_parser.Read(stored) ?? 0) / _header.RecordSeconds);

    /// <summary>Turns the record before into padding, in which each channel holds its last value.</summary>
    private void Pad(Span<byte> record, long place)
    {
        int width = _header.SampleBytes;
        foreach (EdfSignal signal in _header.Signals[..^1])
        {
            Span<byte> samples = record[..(width * signal.Samples)];
            for (int at = 0; at < samples.Length - width; at += width)
            {
                samples[^width..].CopyTo(samples[at..]);
            }

            record = record[samples.Length..];
        }

        double onset = place * _header.RecordSeconds;
        record.Clear();
        record = record[AnnotationQueue.Encode(onset, 0, "", record)..];
        AnnotationQueue.Encode(onset, _header.RecordSeconds, Padding.Label, record);
    }
}
