using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Core;
using Edge.Core.Files;
using Edge.Training.Evaluating;

namespace Edge.Training.Resuming;

/// <summary>The least that is worth keeping: one outer fold of one person, recipe and permutation.</summary>
/// <param name="Key">Its <see cref="StudyKey"/>.</param>
/// <param name="Validation">Which cross-validation of the plan.</param>
/// <param name="Fold">The position among that one's folds, of all people.</param>
internal sealed record Unit(string Key, ValidationId Validation, int Fold);

/// <summary>
/// Finished units, a file each, so that any number of processes can share the folder without a lock. A file is a checksum of its name
/// and contents, and then JSON. One that fails the checksum counts as not done.
/// </summary>
internal sealed class WorkFolder
{
    private const int ChecksumLength = 16;
    private static readonly JsonSerializerOptions JsonStyle =
        new() { IncludeFields = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public WorkFolder(string path)
    {
        try
        {
            Root = Directory.CreateDirectory(path).FullName;
            File.Create(Path.Combine(Root, $"{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{path}'", "is not a folder that can be written to", "Give --work-dir another path.", failure);
        }
    }

    public string Root { get; }

    public static JsonElement ToJson(object value) => JsonSerializer.SerializeToElement(value, JsonStyle);

    public static object? FromJson(JsonElement json, Type type) => json.Deserialize(type, JsonStyle);

    /// <summary>Quick, but it does not look inside.</summary>
    public bool HasFile(Unit unit) => File.Exists(PathOf(unit));

    public bool IsDone(Unit unit) => Contents(unit) is not null;

    public T? Read<T>(Unit unit)
        where T : class => Contents(unit) is { } json ? JsonSerializer.Deserialize<T>(json, JsonStyle) : null;

    public void Write<T>(Unit unit, T result)
    {
        string json = JsonSerializer.Serialize(result, JsonStyle);
        string path = PathOf(unit);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        AtomicFile.WriteText(path, $"{Checksum(unit, json)}\n{json}");
    }

    private static string NameOf(Unit unit) => $"{unit.Key}/{unit.Validation.Permutation}/{unit.Fold}.unit";

    private static string Checksum(Unit unit, string json) =>
        Convert.ToHexStringLower(XxHash64.Hash(Encoding.UTF8.GetBytes(NameOf(unit) + json)));

    private string PathOf(Unit unit) => Path.Combine(Root, "units", NameOf(unit));

    private string? Contents(Unit unit)
    {
        string text = HasFile(unit) ? File.ReadAllText(PathOf(unit)) : "";
        if (text.Length <= ChecksumLength)
        {
            return null;
        }

        string json = text[(ChecksumLength + 1)..];
        return text[..ChecksumLength] == Checksum(unit, json) ? json : null;
    }
}
