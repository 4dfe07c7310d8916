using System.Globalization;
using System.Text;

namespace Edge.Recordings.Xdf;

/// <summary>
/// Picks elements out of a stream header. LSL writes only plain nested tags, so the native host can do without System.Xml.
/// </summary>
internal static class XmlText
{
    /// <summary>The contents of the first element of that name; empty if there is none.</summary>
    public static string First(string xml, string name) => All(xml, name).FirstOrDefault() ?? "";

    public static IEnumerable<string> All(string xml, string name)
    {
        int at = 0;
        while (xml.IndexOf($"<{name}", at, StringComparison.Ordinal) is >= 0 and int tag)
        {
            at = tag + name.Length + 1;
            if (at < xml.Length && xml[at] is not ('>' or ' ' or '/'))
            {
                continue;
            }

            int start = xml.IndexOf('>', at) + 1;
            int end = start > 0 && xml[start - 2] == '/' ? start : xml.IndexOf($"</{name}>", start, StringComparison.Ordinal);
            if (start == 0 || end < 0)
            {
                yield break;
            }

            yield return xml[start..end];
            at = end;
        }
    }

    /// <summary>The text of the first element of that name, with its entities resolved.</summary>
    public static string Value(string xml, string name)
    {
        string[] parts = First(xml, name).Trim().Split('&');
        var text = new StringBuilder(parts[0]);
        foreach (string part in parts.Skip(1))
        {
            int end = part.IndexOf(';', StringComparison.Ordinal);
            text.Append(end < 0 ? "&" : Entity(part[..end])).Append(part.AsSpan(end + 1));
        }

        return text.ToString();
    }

    private static string Entity(string name) => name switch
    {
        "lt" => "<",
        "gt" => ">",
        "amp" => "&",
        "quot" => "\"",
        "apos" => "'",
        ['#', 'x', .. string hex] when ushort.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out ushort code) => $"{(char)code}",
        ['#', .. string digits] when ushort.TryParse(digits, out ushort code) => $"{(char)code}",
        _ => $"&{name};",
    };
}
