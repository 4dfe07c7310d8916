using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Tables;

/// <summary>Reads the lines that are not blank from text of any encoding and line ending, without a string for each.</summary>
internal sealed class LineReader(ReadContext context, TextReader text, Windows1252Fallback? fallback = null) : IDisposable
{
    private const int LinesInCell = 50;

    private char[] _buffer = new char[1 << 15];
    private int _start, _end;
    private bool _atEnd, _afterReturn;

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; }

    public bool AssumedCodePage => fallback is { WasUsed: true };

    public static LineReader Open(ReadContext context)
    {
        Span<byte> start = stackalloc byte[4];
        using (Stream probe = InflatingStream.Open(context))
        {
            start = start[..probe.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        if (HeavyReaders.AreIncluded && ZipFiles.Matches(start))
        {
            return new LineReader(context, new JoinedLines(Workbook.ReadFirst(context)));
        }

        var fallback = new Windows1252Fallback();
        var text = new StreamReader(InflatingStream.Open(context), TextFile.Detect(start, fallback), false, 1 << 15);
        return new LineReader(context, text, fallback);
    }

    /// <summary>The next line, valid until the next call.</summary>
    public bool Next(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            int length = _buffer.AsSpan(_start, _end - _start).IndexOfAny('\r', '\n');
            if (length < 0 && !_atEnd)
            {
                Fill();
                continue;
            }

            if (length < 0 && _start == _end)
            {
                line = default;
                return false;
            }

            line = _buffer.AsSpan(_start, length < 0 ? _end - _start : length);
            char ending = length < 0 ? '\0' : _buffer[_start + length];
            _start += line.Length + (length < 0 ? 0 : 1);
            Number += _afterReturn && length == 0 && ending == '\n' ? 0 : 1;
            _afterReturn = ending == '\r';

            // A DOS end-of-file mark, or the zeros that fill an SD card's block, are no content.
            line = line.Trim("\uFEFF\u001A\0");
            if (!line.IsWhiteSpace())
            {
                return true;
            }
        }
    }

    /// <summary>The line just read, joined to those that follow if it ends inside a quoted cell.</summary>
    public ReadOnlySpan<char> CompleteRow(ReadOnlySpan<char> line, char delimiter)
    {
        int first = Number;
        while (line.Contains('"') && HasOpenQuote(line, delimiter))
        {
            string start = line.ToString();
            line = Number - first < LinesInCell && Next(out ReadOnlySpan<char> more) && start.Length < Limits.LineLength
                ? $"{start} {more}"
                : throw context.Error($"line {first} opens a quote and {LinesInCell} lines do not close it", "Close or remove it.");
        }

        return line;
    }

    public void Dispose() => text.Dispose();

    private static bool HasOpenQuote(ReadOnlySpan<char> line, char delimiter)
    {
        for (var cells = new Cells(line, delimiter); cells.MoveNext();)
        {
            if (cells.IsOpen)
            {
                return true;
            }
        }

        return false;
    }

    private void Fill()
    {
        Array.Copy(_buffer, _start, _buffer, 0, _end - _start);
        _end -= _start;
        _start = 0;
        if (_end == _buffer.Length)
        {
            if (_end >= Limits.LineLength)
            {
                throw context.Error($"line {Number + 1} has over {Limits.LineLength:N0} characters", "Export it with one sample a line.");
            }

            Array.Resize(ref _buffer, 2 * _end);
        }

        _end += text.ReadBlock(_buffer.AsSpan(_end));
        _atEnd = _end < _buffer.Length;
        if (AssumedCodePage)
        {
            context.WarnOfCodePage();
        }
    }
}
