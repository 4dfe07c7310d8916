using System.Globalization;
using Edge.Console.Input;

namespace Edge.Console.Protocols;

/// <summary>
/// What a participant sees and is asked to do. Two protocols that agree on it give comparable recordings, whatever their titles,
/// lengths and breaks.
/// </summary>
internal static class TaskIdentity
{
    /// <summary>Libraries and model files store this, so the fields and their spelling never change.</summary>
    public static string Digest(Protocol protocol) =>
        Names.Digest(string.Join('\n', Fields(protocol).Select(field => $"{field.Name}={field.Value}")));

    /// <summary>How a protocol differs from an earlier one, as in "back is 2, not 0".</summary>
    public static IEnumerable<string> Differences(Protocol protocol, Protocol earlier) =>
        Fields(protocol).Zip(Fields(earlier))
            .Where(pair => pair.First != pair.Second && (protocol.Kind == earlier.Kind || pair.First.Name == "kind"))
            .Select(pair => Describe(pair.First, pair.Second));

    private static string Describe(Field field, Field earlier) =>
        field.Name is "instructions" or "cues" ? $"the {field.Name} differ" : $"{field.Name} is {field.Value}, not {earlier.Value}";

    private static Field[] Fields(Protocol protocol) =>
    [
        new("kind", protocol.Kind.ToString()),
        Number("back", protocol.Back),

        // A longer rest is more of the same.
        Number("seconds", protocol.Kind == ProtocolKind.Rest ? 0 : protocol.Seconds),
        Number("restSeconds", protocol.RestSeconds),
        Number("jitterSeconds", protocol.JitterSeconds),
        Number("targetShare", protocol.TargetShare),
        new("instructions", protocol.Instructions),
        new("cues", string.Join('\n', (protocol.Cues ?? []).Select(cue => Spell(cue, protocol)))),
    ];

    /// <summary>What a board's targets say does not change the response to them, but their places do.</summary>
    private static string Spell(Cue cue, Protocol protocol)
    {
        string words = protocol.Kind == ProtocolKind.Board ? "" : $"{cue.Text}\t{string.Join('\t', cue.Examples ?? [])}";
        string place = protocol.Columns is null && cue.Gaps == 0 ? "" : $"\t{cue.Gaps} gaps in {protocol.Columns} columns";
        return $"{cue.Label}\t{words}{place}";
    }

    private static Field Number(string name, double value) => new(name, value.ToString(CultureInfo.InvariantCulture));

    private sealed record Field(string Name, string Value);
}
