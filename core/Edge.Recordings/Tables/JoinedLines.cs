namespace Edge.Recordings.Tables;

/// <summary>Presents rows from a sheet or an array as the text of a table, a line at a time.</summary>
internal sealed class JoinedLines(IEnumerable<string> lines) : TextReader
{
    private readonly IEnumerator<string> _lines = lines.GetEnumerator();
    private ReadOnlyMemory<char> _rest;

    public override int Read(char[] buffer, int index, int count)
    {
        if (_rest.IsEmpty && _lines.MoveNext())
        {
            _rest = (_lines.Current + "\n").AsMemory();
        }

        count = Math.Min(count, _rest.Length);
        _rest.Span[..count].CopyTo(buffer.AsSpan(index));
        _rest = _rest[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _lines.Dispose();
        base.Dispose(disposing);
    }
}
