using System.Globalization;
using System.Text.Json;
using Edge.Core;
using Edge.Core.Files;

namespace Edge.Hardware.Boards;

/// <summary>
/// A board profile in JSON: a built-in board, and the settings that differ from it. Comments and trailing commas are allowed.
/// </summary>
internal static class BoardFile
{
    private const int MaxBytes = 64 << 10;
    private const string Example = """Write an object such as {"base": "pieeg", "electrodes": ["C3", "C4"], "gain": 12}.""";

    private static readonly (string Key, Func<BoardProfile, Setting, BoardProfile> Apply)[] Keys =
    [
        ("base", (board, _) => board),
        ("electrodes", (board, value) => board with { Electrodes = [.. value.Items().Select(item => item.IsNull ? null : item.Text())] }),
        ("gain", (board, value) => board with { Gains = value.Numbers() }),
        ("rate", (board, value) => board with { Rate = value.Number() }),
        ("channelsPerChip", (board, value) => board with { ChannelsPerChip = value.Number() }),
        ("chips", (board, value) => board with { Topology = (Topology)value.Choice("single", "daisy-chain", "two-clocks") }),
        ("reference", (board, value) => board with { CommonReference = value.Choice("common", "bipolar") == 0 }),
        ("bias", (board, value) => WithBias(board, value.Choice("off", "fixed", "loop", "vendor"))),
        ("leadOffNanoamps", (board, value) => board with { LeadOffNanoamps = value.Number() }),
        ("seriesOhms", (board, value) => board with { SeriesOhms = value.Number() }),
        ("spiBus", (board, value) => board with { SpiBus = value.Number() }),
        ("chipSelect", (board, value) => board with { ChipSelect = value.Number() }),
        ("commandHertz", (board, value) => board with { CommandHertz = value.Number() }),
        ("frameHertz", (board, value) => board with { FrameHertz = value.OptionalNumber() }),
        ("gpioChip", (board, value) => board with { GpioChip = value.IsNull ? null : value.Text() }),
        ("dataReadyPin", (board, value) => board with { DataReadyPin = value.Number() }),
        ("secondDataReadyPin", (board, value) => board with { SecondDataReadyPin = value.Number() }),
        ("secondSelectPin", (board, value) => board with { SecondSelectPin = value.Number() }),
        ("resetPin", (board, value) => board with { ResetPin = value.OptionalNumber() }),
        ("startPin", (board, value) => board with { StartPin = value.OptionalNumber() }),
        ("powerDownPin", (board, value) => board with { PowerDownPin = value.OptionalNumber() }),
    ];

    /// <summary>A built-in board by name, or else a board file, and whether it is or builds on the simulated one.</summary>
    /// <exception cref="InputException">It is neither, or the file cannot be used.</exception>
    public static (BoardProfile Board, bool IsSimulated) Resolve(string nameOrPath)
    {
        if (KnownBoards.Find(nameOrPath) is { } known)
        {
            return (known, known == KnownBoards.Simulated);
        }

        return Path.Exists(nameOrPath)
            ? Parse(TextFile.ReadAll(nameOrPath, MaxBytes), nameOrPath)
            : throw new InputException(
                nameOrPath, "is neither a known board nor a file", $"Use {KnownBoards.Names}, or the path of a board file.");
    }

    public static (BoardProfile Board, bool IsSimulated) Parse(string text, string path)
    {
        try
        {
            using var json = JsonDocument.Parse(
                text, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            return json.RootElement.ValueKind == JsonValueKind.Object
                ? Build(
                    [.. json.RootElement.EnumerateObject().Select(property => new Setting(path, property.Name.Trim(), property.Value))],
                    path)
                : throw new InputException(path, "is not a JSON object", Example);
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw new InputException(
                path,
                $"is not valid JSON{(failure is JsonException { LineNumber: long line } ? $" at line {line + 1}" : "")}",
                Example,
                failure);
        }
    }

    private static (BoardProfile, bool) Build(Setting[] settings, string path)
    {
        Setting? named = Array.Find(settings, setting => setting.Is("base"));
        BoardProfile basis = named is null
            ? KnownBoards.Evm
            : KnownBoards.Find(named.Text()) ?? throw named.Wrong($"one of {KnownBoards.Names}");
        BoardProfile board = basis with { Name = path };
        foreach (Setting setting in settings)
        {
            if (settings.Count(other => other.Is(setting.Key)) > 1)
            {
                throw new InputException(path, $"sets \"{setting.Key}\" twice", "Keep one.");
            }

            board = (Array.Find(Keys, key => setting.Is(key.Key)).Apply ?? throw Unknown(setting))(board, setting);
        }

        return (board.Checked(), basis == KnownBoards.Simulated);
    }

    private static InputException Unknown(Setting setting) => setting.Is("srb2") || setting.Is("mux") || setting.Is("registers")
        ? new InputException(
            setting.Path, $"\"{setting.Key}\" is not offered, because it could drive current through an electrode", "Remove it.")
        : new InputException(
            setting.Path, $"there is no setting \"{setting.Key}\"", $"Use {string.Join(", ", Keys.Select(key => key.Key))}.");

    private static BoardProfile WithBias(BoardProfile board, int choice) =>
        board with { Bias = choice != 0, BiasLoop = choice == 2, VendorBias = choice == 3 };

    private sealed record Setting(string Path, string Key, JsonElement Value)
    {
        public bool IsNull => Value.ValueKind == JsonValueKind.Null;

        private bool IsList => Value.ValueKind == JsonValueKind.Array;

        public bool Is(string key) => Key.Equals(key, StringComparison.OrdinalIgnoreCase);

        public IEnumerable<Setting> Items() =>
            IsList ? Value.EnumerateArray().Select(item => this with { Value = item }) : throw Wrong("a list in square brackets");

        public string Text() => Value.ValueKind == JsonValueKind.String ? Value.GetString()!.Trim() : throw Wrong("text in quotes");

        public int Number() =>
            double.TryParse(Value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number == (int)number
                ? (int)number
                : throw Wrong("a whole number");

        public int[] Numbers() => IsList ? [.. Items().Select(item => item.Number())] : [Number()];

        public int? OptionalNumber() => IsNull ? null : Number();

        public int Choice(params string[] choices) =>
            Array.IndexOf(choices, Text().ToLowerInvariant()) is int index and >= 0
                ? index
                : throw Wrong($"one of {string.Join(", ", choices)}");

        public InputException Wrong(string wanted) => new(Path, $"\"{Key}\" cannot be {Value.GetRawText()}", $"Give {wanted}.");
    }
}
