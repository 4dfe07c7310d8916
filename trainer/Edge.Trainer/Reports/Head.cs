using Edge.Trainer.Pages;
using Edge.Training.Explaining;
using Edge.Training.Steps;

namespace Edge.Trainer.Reports;

/// <summary>Draws on a head seen from above, nose up. Amounts are areas and widths; nothing is interpolated between electrodes.</summary>
internal static class Head
{
    public const int MaxLinks = 20;
    private const double Ring = 100, NodeRadius = 13;
    private const int MaxLabels = 32;

    // Further apart than the means of the regions' electrodes, so that no arrow runs through a third region.
    private static readonly Dictionary<string, (double X, double Y)> Regions = new()
    {
        ["F"] = (0, 0.85),
        ["L"] = (-0.85, -0.2),
        ["C"] = (0, 0.05),
        ["R"] = (0.85, -0.2),
        ["O"] = (0, -0.9),
    };

    /// <summary>A disc at each electrode whose place is known, its area in proportion to its value; empty if there is none.</summary>
    public static Markup Map(string description, IEnumerable<(string Name, double Value)> electrodes, double largest)
    {
        (string Name, double Value, (double X, double Y) At)[] placed =
        [
            .. from electrode in electrodes
               let at = Electrodes.Position(electrode.Name)
               where at is not null
               orderby electrode.Value descending
               select (electrode.Name, electrode.Value, Pixels(at.Value)),
        ];
        double radius = Math.Clamp(80 / Math.Sqrt(placed.Length), 7, 19);
        IEnumerable<Markup> discs = placed.Select(one => Markup.Of($"""
            <circle cx="{one.At.X:0.#}" cy="{one.At.Y:0.#}"
             r="{(largest > 0 ? radius * Math.Sqrt(Math.Max(0, one.Value) / largest) : 0):0.#}"
             fill="#8cc1e3" fill-opacity=".85" stroke="#0072b2"><title>{one.Name}</title></circle>
            """));
        IEnumerable<Markup> labels = placed.Take(MaxLabels).Select(one => Label(one.Name, one.At, placed.Length > MaxLabels ? 8 : 11));
        return placed.Length == 0 ? Markup.None : Outline(description, $"{discs}{labels}");
    }

    /// <summary>
    /// The strongest links as arrows, their width in proportion to their strength. Signals of unknown place stand in a ring.
    /// </summary>
    public static Markup Network(string description, CausalLink[] links, double strongest)
    {
        string[] names = [.. links.SelectMany(link => new[] { link.From, link.To }).Distinct()];
        (double X, double Y)?[] known = [.. names.Select(name => Regions.TryGetValue(name, out var at) ? at : Electrodes.Position(name))];
        bool placed = known.All(at => at is not null) && known.Distinct().Count() == names.Length;
        Dictionary<string, (double X, double Y)> places = names.Index()
            .ToDictionary(node => node.Item,
                node => Pixels(placed ? known[node.Index]!.Value : Math.SinCos(Math.Tau * node.Index / names.Length)));
        IEnumerable<Markup> arrows = links.Where(link => link.Strength > 0).OrderBy(link => link.Strength).TakeLast(MaxLinks)
            .Select(link => Arrow(link, places[link.From], places[link.To], link.Strength / strongest));
        IEnumerable<Markup> nodes = places.Select(node => Markup.Of($"""
            <circle cx="{node.Value.X:0.#}" cy="{node.Value.Y:0.#}" r="{NodeRadius}" fill="white"
             stroke="#17212f"/>{Label(node.Key, node.Value, 11)}
            """));
        return Outline(description, $"{arrows}{nodes}", placed);
    }

    private static (double X, double Y) Pixels((double X, double Y) at) => (Ring * at.X, -Ring * at.Y);

    private static Markup Label(string name, (double X, double Y) at, int size) =>
        $"<text x=\"{at.X:0.#}\" y=\"{at.Y:0.#}\" dy=\".35em\" font-size=\"{size}\">{Html.Short(name, 7)}</text>";

    /// <summary>Drawn along the x axis and turned into place. It bows to one side, which keeps it apart from its reverse.</summary>
    private static Markup Arrow(CausalLink link, (double X, double Y) from, (double X, double Y) to, double share)
    {
        double length = double.Hypot(to.X - from.X, to.Y - from.Y);
        double degrees = double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X));
        double width = Math.Max(0.3, 4.5 * share);
        double tip = 5 + (1.3 * width);
        double end = length - NodeRadius - 2 - tip;
        double bow = length > 1.2 * Ring ? 0.33 * length : 9;
        double turn = double.RadiansToDegrees(Math.Atan2(4 - bow, end - (length / 2)));
        return $"""
            <g transform="translate({from.X:0.#} {from.Y:0.#}) rotate({degrees:0.#})" opacity="{0.25 + (0.75 * share * share):0.##}">
            <title>{link.From} to {link.To}: {link.Strength:G3}</title>
            <path d="M{NodeRadius} 4Q{length / 2:0.#} {bow:0.#} {end:0.#} {4 + (bow / 9):0.#}"
             fill="none" stroke="#0072b2" stroke-width="{width:0.##}"/>
            <path transform="translate({end:0.#} {4 + (bow / 9):0.#}) rotate({turn:0.#})"
             d="M0 {-tip / 2:0.#}L{tip:0.#} 0L0 {tip / 2:0.#}z" fill="#0072b2"/></g>
            """;
    }

    private static Markup Outline(string description, Markup content, bool onHead = true)
    {
        Markup head = $"""
            <g fill="#f8f9fb" stroke="#8792a1" stroke-width="1.5"><path d="M-14 -122L0 -141L14 -122"/>
            <ellipse cx="-125" rx="9" ry="22"/><ellipse cx="125" rx="9" ry="22"/><circle r="124"/></g>
            """;
        return $"""
            <svg class="head" viewBox="-146 -146 292 284" role="img" aria-label="{description}" text-anchor="middle" fill="#17212f">
            {(onHead ? head : Markup.None)}{content}</svg>
            """;
    }
}
