using Edge.Recordings.Reading;

namespace Edge.Recordings.Tables;

/// <summary>Walks the cells of one line, trimmed and without their quotes. A space as delimiter means any run of white space.</summary>
internal ref struct Cells(ReadOnlySpan<char> line, char delimiter)
{
    private ReadOnlySpan<char> _rest = delimiter == ' ' ? line.Trim() : line;
    private bool _done;

    public ReadOnlySpan<char> Current { get; private set; }

    /// <summary>The line after the current cell.</summary>
    public readonly ReadOnlySpan<char> Rest => _rest;

    /// <summary>Whether the current cell opened a quote that the line does not close.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>Whether a line holds nothing but delimiters, or is a rule under a header.</summary>
    public static bool IsBlank(ReadOnlySpan<char> line) => line.TrimStart(" \t,;|\"-=").IsEmpty;

    /// <summary>Whether a line starts with a comment sign, other than that of a spreadsheet's error.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) =>
        line is ['%' or '#', ..] or ['/', '/', ..] && !Numbers.IsMissing(line[..(line.IndexOfAny(",;\t") is > 0 and int end ? end : ^0)]);

    /// <summary>The texts of a line's cells, up to a limit.</summary>
    public static string[] Split(ReadOnlySpan<char> line, char delimiter, int limit = 4 * Limits.Channels)
    {
        List<string> texts = [];
        for (var cells = new Cells(line, delimiter); texts.Count < limit && cells.MoveNext();)
        {
            texts.Add(Text(cells.Current));
        }

        return [.. texts];
    }

    /// <summary>A cell's text, without the apostrophe that keeps a spreadsheet from running it as a formula.</summary>
    public static string Text(ReadOnlySpan<char> cell) =>
        ReadContext.Printable(cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell)
            .Replace("\"\"", "\"", StringComparison.Ordinal);

    /// <summary>Writes a text as a cell that other programs read back as that text, and never run.</summary>
    public static string Escape(string text, char delimiter = ',')
    {
        text = ReadContext.Printable(text);
        text = text is ['=' or '+' or '-' or '@', ..] && !Numbers.TryParse(text, out _) ? "'" + text : text;
        return text.AsSpan().ContainsAny(delimiter, '"', ';') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    public readonly Cells GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_done)
        {
            return false;
        }

        _rest = delimiter == ' ' ? _rest.TrimStart() : _rest.TrimStart(' ');
        int close = _rest is ['"', ..] ? ClosingQuote() : 0;
        IsOpen = close < 0;
        close = Math.Max(close, 0);
        int end = delimiter == ' ' ? _rest[close..].IndexOfAny(' ', '\t') : _rest[close..].IndexOf(delimiter);
        _done = end < 0;
        ReadOnlySpan<char> cell = (_done ? _rest : _rest[..(close + end)]).Trim();
        Current = close > 0 && close == cell.Length - 1 ? cell[1..^1].Trim() : cell;
        _rest = _done ? default : _rest[(close + end + 1)..];
        return true;
    }

    private readonly int ClosingQuote()
    {
        for (int i = 1; i < _rest.Length; i++)
        {
            if (_rest[i] == '"' && (++i == _rest.Length || _rest[i] != '"'))
            {
                return i - 1;
            }
        }

        return -1;
    }
}
