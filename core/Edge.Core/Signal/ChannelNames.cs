using System.Text;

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

    /// <summary>
    /// The name as a board or a BDF header can hold it, in 16 ASCII characters. One that does not fit keeps its start and gains a hash,
    /// so that <see cref="IndexOf"/> still finds it and two long names stay apart.
    /// </summary>
    public static string Shorten(string name)
    {
        const int MaxLength = 16, Kept = 11;
        static bool IsPlain(char letter) => letter is >= ' ' and <= '~';
        if (name.Length <= MaxLength && name.All(IsPlain))
        {
            return name;
        }

        var start = new StringBuilder();
        Span<char> parts = stackalloc char[Accents.MaxParts];
        foreach (char letter in name.Trim())
        {
            Accents.Decompose(letter, parts);
            char plain = char.IsLower(letter) ? char.ToLowerInvariant(parts[0]) : parts[0];
            if (start.Length < Kept && !Accents.IsMark(letter))
            {
                start.Append(IsPlain(plain) ? plain : '_');
            }
        }

        uint hash = NameComparer.StableHash(name);
        return $"{start}~{(ushort)(hash ^ (hash >> 16)):X4}";
    }

    /// <summary>The position of an electrode among <paramref name="names"/>, or −1. The exact name wins over a variant.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string wanted)
    {
        foreach (Func<string, string> form in (Func<string, string>[])[name => name, Shorten, Canonical])
        {
            int index = NameComparer.IndexOf([.. names.Select(form)], form(wanted));
            if (index >= 0)
            {
                return index;
            }
        }

        return -1;
    }
}
