namespace Edge.Core.Signal;

/// <summary>Recognises one electrode under the names that files give it: <c>EEG C3-A2</c>, <c>C3..</c>, <c>c3</c>; T3 and T7.</summary>
internal static class ChannelNames
{
    /// <summary>The upper-case electrode, without type prefix, reference or padding, in its modern name.</summary>
    public static string Canonical(string name)
    {
        string text = name.Trim().ToUpperInvariant();
        if (text.Length > 4 && text.StartsWith("EEG", StringComparison.Ordinal) && text[3] is ' ' or '_' or '-' or '.' or ':')
        {
            text = text[4..].TrimStart();
        }

        // "C3-A2" names a reference, but "CH-1" is one name.
        int dash = text.IndexOf('-', StringComparison.Ordinal);
        if (dash > 0 && dash + 1 < text.Length && !char.IsAsciiDigit(text[dash + 1]))
        {
            text = text[..dash];
        }

        return text.TrimEnd('.', ' ') switch
        {
            "T3" => "T7",
            "T4" => "T8",
            "T5" => "P7",
            "T6" => "P8",
            string other => other,
        };
    }

    /// <summary>The position of an electrode among <paramref name="names"/>, or −1. The exact name wins over a variant.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string wanted)
    {
        List<string> list = [.. names];
        int exact = list.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        string canonical = Canonical(wanted);
        return exact >= 0 ? exact : list.FindIndex(name => Canonical(name) == canonical);
    }
}
