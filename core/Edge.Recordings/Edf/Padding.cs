namespace Edge.Recordings.Edf;

/// <summary>The annotation that marks the places in a record where no sample was taken.</summary>
/// <remarks>
/// It has MNE's name for this, and runs from the first such place to the last. If true samples lie between, a mask in
/// hexadecimal follows, four places a digit and the lowest bit first, so that one annotation of bounded size covers any pattern.
/// </remarks>
internal static class Padding
{
    public const string Label = "BAD_ACQ_SKIP";

    private const string Digits = "0123456789abcdef";

    public static int MaxLength(int samples) => Label.Length + 1 + ((samples + 3) / 4);

    /// <summary>Writes the label for a stretch that starts and ends with padding, and returns its length.</summary>
    public static int Describe(ReadOnlySpan<bool> padded, Span<char> label)
    {
        Label.CopyTo(label);
        if (!padded.Contains(false))
        {
            return Label.Length;
        }

        int length = Label.Length;
        label[length++] = ' ';
        for (int start = 0; start < padded.Length; start += 4)
        {
            int digit = 0;
            for (int bit = 0; bit < 4 && start + bit < padded.Length; bit++)
            {
                digit |= padded[start + bit] ? 1 << bit : 0;
            }

            label[length++] = Digits[digit];
        }

        return length;
    }

    /// <summary>Marks the padding that a label describes, over the stretch that its annotation covers.</summary>
    public static void Apply(string label, Span<bool> padded)
    {
        ReadOnlySpan<char> mask = label.AsSpan(Label.Length).TrimStart();
        for (int i = 0; i < padded.Length; i++)
        {
            padded[i] = i / 4 >= mask.Length || ((Digits.IndexOf(mask[i / 4], StringComparison.Ordinal) >> (i % 4)) & 1) == 1;
        }
    }
}
