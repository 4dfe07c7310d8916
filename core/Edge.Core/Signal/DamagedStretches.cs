namespace Edge.Core.Signal;

/// <summary>
/// The stretches that markers call bad, as in "BAD_lead-off C3" (MNE's habit, which the host follows). A fault or an electrode that is
/// not known stands for any. Allocates nothing once made.
/// </summary>
/// <param name="inputs">The names of a frame's channels.</param>
/// <param name="flag">Told the input, or −1 for all, and the fault.</param>
internal sealed class DamagedStretches(IEnumerable<string> inputs, Action<int, SignalFault> flag)
{
    private const int Max = 64;
    private readonly (string Name, string Canonical)[] _inputs = [.. inputs.Select(name => (name, ChannelNames.Canonical(name)))];
    private readonly Stretch[] _stretches = new Stretch[Max];
    private int _count;

    public static bool IsMarker(ReadOnlySpan<char> label) =>
        label.StartsWith("BAD", StringComparison.OrdinalIgnoreCase) && (label.Length == 3 || !char.IsLetter(label[3]));

    public void Add(ReadOnlySpan<char> label, long start, long length)
    {
        long end = start + Math.Max(1, length);
        if (_count == Max)
        {
            // With no room left, refuse too much rather than too little.
            _stretches[0] = new Stretch(Math.Min(start, _stretches[0].Start), Math.Max(end, _stretches[0].End), -1, SignalFault.Marked);
            return;
        }

        ReadOnlySpan<char> words = label[3..].Trim("_ ");
        int space = words.Contains(' ') ? words.IndexOf(' ') : words.Length;
        _stretches[_count++] = new Stretch(start, end, Find(words[space..].Trim()), SignalFaults.Parse(words[..space]));
    }

    /// <summary>Flags each stretch that covers a sample. Samples must not go back.</summary>
    public void FlagAt(long sample)
    {
        for (int i = _count - 1; i >= 0; i--)
        {
            if (sample >= _stretches[i].End)
            {
                _stretches[i] = _stretches[--_count];
            }
            else if (sample >= _stretches[i].Start)
            {
                flag(_stretches[i].Input, _stretches[i].Fault);
            }
        }
    }

    private int Find(ReadOnlySpan<char> electrode)
    {
        int input = _inputs.Length - 1;
        while (input >= 0
            && !NameComparer.Same(electrode, _inputs[input].Name)
            && !NameComparer.Same(electrode, _inputs[input].Canonical))
        {
            input--;
        }

        return input;
    }

    private readonly record struct Stretch(long Start, long End, int Input, SignalFault Fault);
}
