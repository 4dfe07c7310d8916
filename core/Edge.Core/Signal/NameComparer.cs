using System.Text;

namespace Edge.Core.Signal;

/// <summary>
/// The one comparison for names that people give: classes, events, channels, subjects. It ignores letter case, white space at the ends,
/// full-width forms, and whether an accent is part of its letter or follows it. Allocates nothing.
/// </summary>
internal sealed class NameComparer : IEqualityComparer<string>
{
    private const int MaxFolded = 1024;
    private const int FullWidthOffset = 'Ａ' - 'A';

    // Builds the table of accents now, and not at the first accented marker of a run.
    static NameComparer() => Accents.Decompose('é', stackalloc char[Accents.MaxParts]);

    private NameComparer()
    {
    }

    public static NameComparer Instance { get; } = new();

    public static bool Same(ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        first = first.Trim();
        second = second.Trim();
        if (first.Equals(second, StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        if (Ascii.IsValid(first) && Ascii.IsValid(second))
        {
            return false;
        }

        Span<char> one = stackalloc char[MaxFolded], other = stackalloc char[MaxFolded];
        return Fold(first, one, out int length) && Fold(second, other, out int otherLength)
            && one[..length].SequenceEqual(other[..otherLength]);
    }

    /// <summary>The position of the first name that is the same as <paramref name="wanted"/>, or −1.</summary>
    public static int IndexOf(IReadOnlyList<string> names, ReadOnlySpan<char> wanted)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (Same(names[i], wanted))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>FNV-1a, equal for names that are the same, in every process and version.</summary>
    public static uint StableHash(ReadOnlySpan<char> name)
    {
        Span<char> folded = stackalloc char[MaxFolded];
        Fold(name.Trim(), folded, out int length);
        uint hash = 2_166_136_261;
        foreach (char letter in folded[..length])
        {
            // Letters beyond the basic plane have a case too, which folding one half at a time does not see.
            hash = char.IsSurrogate(letter) ? hash : (hash ^ letter) * 16_777_619;
        }

        return hash;
    }

    public bool Equals(string? x, string? y) => x is null || y is null ? x == y : Same(x, y);

    public int GetHashCode(string obj) => (int)StableHash(obj);

    // False if only the start of the name fitted.
    private static bool Fold(ReadOnlySpan<char> name, Span<char> folded, out int length)
    {
        length = 0;
        foreach (char letter in name)
        {
            if (length + Accents.MaxParts > folded.Length)
            {
                return false;
            }

            int start = length;
            length += Accents.Decompose(letter is >= '！' and <= '～' ? (char)(letter - FullWidthOffset) : letter, folded[length..]);
            for (int i = start; i < length; i++)
            {
                SortMark(folded, i);
            }
        }

        return true;
    }

    // Two marks on one letter may be typed in either order.
    private static void SortMark(Span<char> folded, int at)
    {
        while (at > 0 && Accents.IsMark(folded[at]) && Accents.IsMark(folded[at - 1]) && folded[at] < folded[at - 1])
        {
            (folded[at], folded[at - 1]) = (folded[at - 1], folded[at]);
            at--;
        }
    }
}
