using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace Edge.Trainer.Pages;

/// <summary>Exports a plot as SVG that scales, and that can share a page with others.</summary>
internal static partial class PlotSvg
{
    public const string Font = "Arial";

    /// <param name="plot">What to draw.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="height">In pixels.</param>
    /// <param name="description">For screen readers.</param>
    public static Markup Export(PlotModel plot, int width, int height, string description)
    {
        string drawn = SvgExporter.ExportToString(plot, width, height, isDocument: false);
        XElement svg = XElement.Parse(drawn);

        // Every plot numbers its clip paths from 1, but an id holds for the whole page.
        string prefix = $"c{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(description + drawn)), 0, 4)}-";
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = SpareDigits().Replace(attribute.Value, "").Replace("clipPath", prefix, StringComparison.Ordinal);
        }

        svg.Descendants().Attributes("font-family").Remove();
        svg.DescendantsAndSelf().ToList().ForEach(element => element.Name = element.Name.LocalName);
        IEnumerable<Markup> shapes = svg.Elements().Select(shape => Markup.Trusted(shape.ToString(SaveOptions.DisableFormatting)));
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
             font-family="{Font}, Helvetica, sans-serif" role="img" aria-label="{description}">{shapes}</svg>
            """;
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex SpareDigits();
}
