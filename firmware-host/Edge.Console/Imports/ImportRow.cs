using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Console.Input;

namespace Edge.Console.Imports;

/// <summary>One file to import, with whose it is and what it does not state. What is not known is empty.</summary>
/// <param name="File">Its path among the files that were sent.</param>
internal sealed record ImportRow(string File)
{
    public const string ChannelNames = "channel-names", EventsFile = "events-file", Variable = "variable", Stream = "xdf-stream";

    /// <summary>The options of <c>edge-trainer convert</c> that a row may give. Those that name a file name one that was sent.</summary>
    public static readonly string[] OptionNames =
    [
        ChannelNames, EventsFile, Variable, Stream,
        "rate", "unit", "pick", "adc-gain", "channels-in", "axes", "marker-column", "brainflow-board",
    ];

    /// <summary>Tells it from the other rows of its review, since a file may hold several recordings.</summary>
    public string Key { get; set; } = "";

    public string Participant { get; set; } = "";

    public string Group { get; set; } = "";

    /// <summary>What the whole file is: a person's class, or a cohort's condition.</summary>
    public string Label { get; set; } = "";

    /// <summary>Files of different tasks go to different studies, and are never trained together.</summary>
    public string Task { get; set; } = "";

    public string Session { get; set; } = "";

    [JsonConverter(typeof(NumberAsText))]
    public string Age { get; set; } = "";

    public string Sex { get; set; } = "";

    public string Site { get; set; } = "";

    public string Consent { get; set; } = "";

    public Dictionary<string, string> Options { get; set; } = [];

    /// <summary>Imports a file although its person was erased, as when they have consented again.</summary>
    public bool Readmit { get; set; }

    /// <summary>Whether the file has markers of its own.</summary>
    public bool HasEvents { get; set; }

    /// <summary>The options without which it cannot be read.</summary>
    public IReadOnlyList<ImportNeed> Needs { get; set; } = [];

    /// <summary>Why it is not imported.</summary>
    public string? Problem { get; set; }

    /// <summary>Whether that is because its person was erased.</summary>
    public bool WasErased { get; set; }

    /// <summary>Its id, once it is in the library.</summary>
    public string? Recording { get; set; }

    /// <summary>What was guessed or mended in reading it.</summary>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Which of a file's arrays or streams is read; empty if none is named.</summary>
    internal string Part => Options.GetValueOrDefault(Variable) + Options.GetValueOrDefault(Stream);
}

/// <summary>An option that a file lacks, and the values that suit it; any may, if there are none.</summary>
internal sealed record ImportNeed(string Option, IReadOnlyList<string> Choices)
{
    /// <summary>From one of the trainer's "needs".</summary>
    public static ImportNeed Read(JsonElement need) =>
        new(need.TextOf("flag")!.TrimStart('-'), [.. need.Items("choices").Select(choice => choice.ToString())]);
}

/// <summary>What the files that were sent seem to be, for a person to check.</summary>
/// <param name="Rows">The recordings.</param>
/// <param name="Tables">The tables that list files.</param>
/// <param name="Table">The one of those that was used.</param>
/// <param name="Others">Other text files, which may hold events.</param>
/// <param name="Notes">What was guessed, and why files were left out.</param>
internal sealed record ImportReview(
    IReadOnlyList<ImportRow> Rows, IReadOnlyList<string> Tables, string? Table, IReadOnlyList<string> Others, IReadOnlyList<string> Notes);

/// <summary>Asks for these rows to be imported into the study of this title.</summary>
internal sealed record ImportRequest(string Study, IReadOnlyList<ImportRow> Rows);

/// <summary>An import, and the rows that it has dealt with since it was last started.</summary>
internal sealed record ImportState(string Id, bool IsRunning, IReadOnlyList<ImportRow> Rows);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ImportRequest))]
internal sealed partial class ImportJson : JsonSerializerContext;
