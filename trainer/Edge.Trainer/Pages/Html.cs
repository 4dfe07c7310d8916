using System.Globalization;
using System.Text.RegularExpressions;

namespace Edge.Trainer.Pages;

/// <summary>The parts that pages are made of. A part with nothing to show is empty, and so is a part made only of empty ones.</summary>
internal static partial class Html
{
    private const int MaxUnbroken = 16;

    public static Markup Section(string title, string lead, params Markup[] body) => body.All(part => part.IsEmpty)
        ? Markup.None
        : Markup.Of($"\n<section><h2>{title}</h2>{Paragraph(lead, "lead")}{body}</section>");

    public static Markup Paragraph(string text, string style = "") =>
        text == "" ? Markup.None : Markup.Of($"<p class=\"{style}\">{Prose(text)}</p>");

    public static Markup List(string title, IEnumerable<string> items) =>
        Wrap(items.Select(item => Markup.Of($"<li>{Prose(item)}</li>")), all => $"<h3>{title}</h3><ul>{all}</ul>");

    /// <summary>Side by side where there is room.</summary>
    public static Markup Columns(params IEnumerable<Markup> parts) => Wrap(parts, all => $"<div class=\"columns\">{all}</div>");

    /// <summary>One above another, as one column.</summary>
    public static Markup Stack(IEnumerable<Markup> parts) => Wrap(parts, all => $"<div>{all}</div>");

    /// <summary>Like <see cref="Columns"/>, for small pictures.</summary>
    public static Markup Gallery(IEnumerable<Markup> parts) => Wrap(parts, all => $"<div class=\"columns small\">{all}</div>");

    public static Markup Figure(string title, Markup content, string caption = "") => content.IsEmpty
        ? content
        : Markup.Of($"\n<figure><h3>{title}</h3>{content}{Paragraph(caption, "caption")}</figure>");

    /// <summary>Large figures, each with its name and a remark. Those without a value are left out.</summary>
    public static Markup Tiles(params IEnumerable<(string Name, string? Value, string Remark)> tiles) => Wrap(
        tiles.Where(tile => tile.Value is not null)
            .Select(tile => Markup.Of($"<div><dt>{tile.Name}</dt><dd><b>{tile.Value}</b>{tile.Remark}</dd></div>")),
        all => $"<dl class=\"tiles\">{all}</dl>");

    public static Markup Facts(params IEnumerable<(string Name, string? Value)> facts) => Wrap(
        facts.Where(fact => fact.Value is not null).Select(fact => Markup.Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>")),
        all => $"<dl class=\"facts\">{all}</dl>");

    /// <summary>
    /// A heading that starts with a space marks a column of figures, and an empty one a column of bars.
    /// A cell is text or markup. Cells past the last heading are dropped.
    /// </summary>
    public static Markup Table(string[] headings, IEnumerable<IEnumerable<object?>> rows)
    {
        return Wrap(
            rows.Select(row => Markup.Of($"\n<tr>{row.Take(headings.Length).Select(Cell)}</tr>")),
            all => Scrolling($"<table><thead><tr>{headings.Select(Heading)}</tr></thead><tbody>{all}</tbody></table>"));

        string Style(int column) => headings[column] switch
        {
            "" => "plot",
            [' ', ..] => "number",
            _ => "text",
        };

        Markup Cell(object? cell, int column) =>
            $"<td class=\"{Style(column)}{(cell is string { Length: > MaxUnbroken } ? " long" : "")}\">{cell}</td>";

        Markup Heading(string text, int column) => $"<th scope=\"col\" class=\"{Style(column)}\">{text.Trim()}</th>";
    }

    /// <summary>A long table of few columns, in two halves.</summary>
    public static Markup LongTable(string[] headings, IReadOnlyList<object?[]> rows) =>
        rows.Count <= 12 ? Table(headings, rows) : Columns(rows.Chunk((rows.Count + 1) / 2).Select(half => Table(headings, half)));

    public static Markup Scrolling(Markup wide) => $"<div class=\"scroll\">{wide}</div>";

    /// <summary>
    /// A bar on a scale from 0 to 1, with a whisker over a range and a dashed mark. It repeats figures that stand beside it.
    /// </summary>
    public static Markup Bar(double value, (double Low, double High)? range = null, double? mark = null) =>
        Track($"<i class=\"fill\" style=\"width:{Place(value)}\"></i>", range, mark);

    /// <summary>Like <see cref="Bar"/>, for a position rather than an amount.</summary>
    public static Markup Dot(double value, (double Low, double High)? range = null, double? mark = null) =>
        Track($"<i class=\"dot\" style=\"left:{Place(value)}\"></i>", range, mark);

    /// <summary>Cuts a long name in its middle, since names often differ at their ends.</summary>
    public static string Short(string text, int max = 40)
    {
        var letters = new StringInfo(text);
        int length = letters.LengthInTextElements;
        int tail = max / 3;
        return length <= max ? text
            : $"{letters.SubstringByTextElements(0, max - tail - 1)}…{letters.SubstringByTextElements(length - tail)}";
    }

    /// <summary>Sets commands and options apart, as a terminal's messages do with backticks.</summary>
    private static IEnumerable<Markup> Prose(string text) =>
        Commands().Split(text).Select((part, i) => i % 2 == 0 ? Markup.Of($"{part}") : Markup.Of($"<code>{part.Trim('`')}</code>"));

    [GeneratedRegex(@"(`[^`]+`|(?<= )--[a-z-]+(?: \d+(?:\.\d+)?)?)")]
    private static partial Regex Commands();

    private static Markup Track(Markup value, (double Low, double High)? range, double? mark)
    {
        Markup whisker = range is var (low, high) && high > low
            ? Markup.Of($"<i class=\"range\" style=\"left:{Place(low)};width:{Place(high - low)}\"></i>")
            : Markup.None;
        Markup dashes = mark is { } at ? Markup.Of($"<i class=\"mark\" style=\"left:{Place(at)}\"></i>") : Markup.None;
        return $"<span class=\"track\" aria-hidden=\"true\">{value}{whisker}{dashes}</span>";
    }

    private static string Place(double share) => $"{(double.IsFinite(share) ? 100 * Math.Clamp(share, 0, 1) : 0):0.#}%";

    private static Markup Wrap(IEnumerable<Markup> parts, Func<Markup, Markup> around) =>
        Markup.Of($"{parts}") is { IsEmpty: false } all ? around(all) : Markup.None;
}
