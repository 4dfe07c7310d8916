using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Edge.Core;

namespace Edge.Console.Input;

/// <summary>Reads a JSON file that a person wrote, and says where it is wrong.</summary>
internal static class StrictJson
{
    public static T Parse<T>(string text, string name, JsonTypeInfo<T> type, string fix)
    {
        try
        {
            return JsonSerializer.Deserialize(text.TrimStart('\uFEFF'), type) ?? throw new JsonException();
        }
        catch (JsonException failure)
        {
            string cause = failure.Path is { Length: > 2 } path ? $"'{path[2..]}' is unknown or mistyped" : "is not JSON, or lacks a field";
            throw new InputException($"{name}, line {failure.LineNumber + 1 ?? 1}", cause, fix, failure);
        }
    }
}
