using System.Xml.Linq;

namespace Edge.Trainer.Tests.Reports;

/// <summary>A page read back as XML, and held to what is true of every page.</summary>
internal sealed class Sheet
{
    public Sheet(string html)
    {
        XElement root = XElement.Parse(html["<!doctype html>".Length..]);
        Elements = [.. root.Descendants()];
        Text = string.Join('\n', root.Element("body")!.DescendantNodes().OfType<XText>().Select(text => text.Value));
        XAttribute[] attributes = [.. Elements.Attributes()];
        string[] ids = [.. Elements.Attributes("id").Select(id => $"url(#{id.Value})")];
        Assert.DoesNotContain(Elements, element => element.Name.LocalName is "script" or "img" or "link" or "iframe");
        Assert.DoesNotContain(attributes, attribute => attribute.Name.LocalName is "src" or "href" or ['o', 'n', ..]);
        Assert.Distinct(ids);
        Assert.Empty(Elements.Attributes("clip-path").Select(clip => clip.Value).Except(ids));
        Assert.DoesNotMatch("NaN|Infinity|∞|exception|System\\.", html);
    }

    public XElement[] Elements { get; }

    public string Text { get; }

    public string[] Headings => [.. Elements.Where(element => element.Name.LocalName is "h2" or "h3").Select(element => element.Value)];

    public void Has(params string[] headings) => Assert.Empty(headings.Except(Headings));

    public void Lacks(params string[] headings) => Assert.Empty(headings.Intersect(Headings));

    public void Says(string words) => Assert.Contains(words, Text.Replace('\u00a0', ' '), StringComparison.Ordinal);
}
