using Edge.Core;

namespace Edge.Host.Outputs;

/// <summary>The keys that can be pressed, with their codes from linux/input-event-codes.h. A name is a place on a US keyboard.</summary>
internal static class KeyNames
{
    /// <summary>Runs of keys whose codes follow each other. Power and system-request keys are left out on purpose.</summary>
    private static readonly (int First, string Names)[] Runs =
    [
        (1, "esc 1 2 3 4 5 6 7 8 9 0 minus equal backspace tab"),
        (16, "q w e r t y u i o p leftbrace rightbrace enter ctrl"),
        (30, "a s d f g h j k l semicolon apostrophe grave shift backslash"),
        (44, "z x c v b n m comma dot slash"),
        (56, "alt space capslock f1 f2 f3 f4 f5 f6 f7 f8 f9 f10"),
        (87, "f11 f12"),
        (102, "home up pageup left right end down pagedown insert delete"),
        (113, "mute volumedown volumeup"),
        (125, "meta"),
        (163, "nextsong playpause previoussong"),
    ];

    private static readonly (string Name, int Code)[] All =
        [.. Runs.SelectMany(run => run.Names.Split(' ').Select((name, i) => (name, run.First + i)))];

    public static IEnumerable<int> Codes => All.Select(key => key.Code);

    /// <summary>Reads a key, or a chord such as ctrl+c.</summary>
    /// <returns>The codes, in the order in which they are pressed.</returns>
    public static int[] Parse(string option, string chord) =>
        [.. chord.Split('+', StringSplitOptions.TrimEntries).Select(name => CodeOf(option, name))];

    private static int CodeOf(string option, string name)
    {
        const string LinuxPrefix = "key_";
        string plain = name.ToLowerInvariant();
        plain = plain.StartsWith(LinuxPrefix, StringComparison.Ordinal) ? plain[LinuxPrefix.Length..] : plain;
        int index = Array.FindIndex(All, key => key.Name == plain);
        if (index < 0)
        {
            string words = string.Join(", ", All.Select(key => key.Name).Where(known => known.Length > 1));
            throw new InputException(option, $"'{name}' is not a key", $"Use a letter, a digit, a chord such as ctrl+c, or: {words}.");
        }

        return All[index].Code;
    }
}
