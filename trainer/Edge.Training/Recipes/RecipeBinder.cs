using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Edge.Core;
using Edge.Training.Pipelines;

namespace Edge.Training.Recipes;

/// <summary>
/// Fills a recipe's objects from JSON. The serializer could too, but its errors speak of .NET types; these name the key and list what
/// would do. Keys are public properties, in any letter case. An object's "full" holds what replaces its settings under --search full.
/// </summary>
internal sealed class RecipeBinder(string source, bool fullSearch)
{
    private const string TypeKey = "type", FullKey = "full";
    private const int MaxItems = 64;

    public bool SawFullSearch { get; private set; }

    public static IEnumerable<(string Name, Type Type)> PartsOf(Type kind) =>
        from type in kind.Assembly.GetTypes()
        where type.IsSubclassOf(kind) && !type.IsAbstract
        let name = type.GetCustomAttribute<NamedAttribute>()?.Name
        where name is not null
        orderby name
        select (name, type);

    public object? Read(JsonElement json, Type type, string path, RangeAttribute? range = null)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return type switch
        {
            { IsArray: true } => ReadList(json, type.GetElementType()!, path, range),
            { IsEnum: true } => ReadWord(json, type, path),
            _ when type == typeof(int) || type == typeof(double) => ReadNumber(json, type, path, range),
            _ when type == typeof(bool) => ReadSwitch(json, path),
            _ when type == typeof(string) => ReadText(json, path),
            _ => ReadObject(json, type, path),
        };
    }

    private static bool Same(string written, string name) =>
        written.Trim().Replace("-", "", StringComparison.Ordinal).Equals(
            name.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase);

    private bool ReadSwitch(JsonElement json, string path) =>
        json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : throw Wrong(json, path, "true or false");

    private string ReadText(JsonElement json, string path) =>
        json.ValueKind == JsonValueKind.String ? json.GetString()!.Trim() : throw Wrong(json, path, "text in double quotes");

    private Array ReadList(JsonElement json, Type item, string path, RangeAttribute? range)
    {
        // One value stands for a list of one.
        JsonElement[] items = json.ValueKind == JsonValueKind.Array ? [.. json.EnumerateArray()] : [json];
        if (items.Length > MaxItems || (items.Length == 0 && item != typeof(Step)))
        {
            throw Wrong(json, path, $"a list of 1 to {MaxItems} values");
        }

        var list = Array.CreateInstance(item, items.Length);
        for (int i = 0; i < items.Length; i++)
        {
            list.SetValue(Read(items[i], item, $"{path}[{i}]", range), i);
        }

        return list;
    }

    private object ReadWord(JsonElement json, Type type, string path)
    {
        string[] names = Enum.GetNames(type), words = [.. names.Select(name => name switch
        {
            "Fifty" => "50",
            "Sixty" => "60",
            _ => JsonNamingPolicy.KebabCaseLower.ConvertName(name),
        })];
        int index = Array.FindIndex(words, word => Same(json.ToString(), word));
        return index >= 0 ? Enum.Parse(type, names[index]) : throw Wrong(json, path, $"one of {string.Join(", ", words)}");
    }

    private object ReadNumber(JsonElement json, Type type, string path, RangeAttribute? range)
    {
        double min = Convert.ToDouble(range!.Minimum, CultureInfo.InvariantCulture),
            max = Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture);
        bool whole = type == typeof(int);
        return json.ValueKind == JsonValueKind.Number && json.TryGetDouble(out double value) && value >= min && value <= max
            && (!whole || double.IsInteger(value))
            ? Convert.ChangeType(value, type, CultureInfo.InvariantCulture)
            : throw Wrong(json, path, $"a {(whole ? "whole " : "")}number from {min} to {max}");
    }

    private object ReadObject(JsonElement json, Type type, string path)
    {
        List<JsonProperty> entries = Entries(json, path);
        if (type.IsAbstract)
        {
            (string Name, Type Type)[] parts = [.. PartsOf(type)];
            JsonElement named = entries.Find(entry => Same(entry.Name, TypeKey)).Value;
            type = parts.FirstOrDefault(part => Same(named.ToString(), part.Name)).Type
                ?? throw Wrong(named, $"{path}.{TypeKey}", $"one of {string.Join(", ", parts.Select(part => part.Name))}");
            entries.RemoveAll(entry => Same(entry.Name, TypeKey));
        }

        object result = Activator.CreateInstance(type)!;
        PropertyInfo[] settings = [.. type.GetProperties().Where(property => property.CanWrite)];
        Fill(result, settings, entries.Where(entry => !Same(entry.Name, FullKey)), path);
        foreach (JsonProperty full in entries.Where(entry => Same(entry.Name, FullKey)))
        {
            SawFullSearch = true;

            // Checked even when it is not used.
            object target = fullSearch ? result : Activator.CreateInstance(type)!;
            Fill(target, settings, Entries(full.Value, $"{path}.{FullKey}"), $"{path}.{FullKey}");
        }

        var missing = Array.Find(
            settings, setting => setting.IsDefined(typeof(RequiredMemberAttribute)) && setting.GetValue(result) is null);
        return missing is null ? result : throw new InputException(source, $"{path} has no \"{Key(missing)}\"", "Add it.");
    }

    private void Fill(object target, PropertyInfo[] settings, IEnumerable<JsonProperty> entries, string path)
    {
        HashSet<PropertyInfo> given = [];
        foreach (JsonProperty entry in entries)
        {
            PropertyInfo setting = settings.FirstOrDefault(setting => IsKeyOf(setting, entry.Name)) ?? throw new InputException(
                source,
                $"{path} has the unknown key \"{entry.Name}\"",
                settings.Length == 0 ? "It takes no settings." : $"Its keys are {string.Join(", ", settings.Select(Key))}.");
            if (!given.Add(setting) && setting.GetCustomAttribute<FormerKeyAttribute>() is { } former)
            {
                throw new InputException(
                    source, $"{path} has both \"{Key(setting)}\" and \"{former.Key}\"", "They are one setting: remove one.");
            }

            if (entry.Value.ValueKind != JsonValueKind.Null)
            {
                var range = setting.GetCustomAttribute<RangeAttribute>();
                setting.SetValue(target, Read(entry.Value, setting.PropertyType, $"{path}.{Key(setting)}", range));
            }
        }
    }

    private List<JsonProperty> Entries(JsonElement json, string path)
    {
        List<JsonProperty> entries = json.ValueKind == JsonValueKind.Object
            ? [.. json.EnumerateObject()]
            : throw Wrong(json, path, "an object in { }");
        var counts = entries.CountBy(entry => entry.Name.Trim(), StringComparer.OrdinalIgnoreCase);
        string? twice = counts.FirstOrDefault(count => count.Value > 1).Key;
        return twice is null ? entries : throw new InputException(source, $"{path} has \"{twice}\" twice", "Remove one.");
    }

    private static string Key(PropertyInfo setting) => JsonNamingPolicy.CamelCase.ConvertName(setting.Name);

    private static bool IsKeyOf(PropertyInfo setting, string written) =>
        Same(written, Key(setting)) || (setting.GetCustomAttribute<FormerKeyAttribute>() is { } former && Same(written, former.Key));

    private InputException Wrong(JsonElement json, string path, string expected)
    {
        string text = json.ValueKind == JsonValueKind.Undefined ? "missing" : json.GetRawText().ReplaceLineEndings(" ");
        return new InputException(source, $"{path} is {(text.Length > 40 ? $"{text[..40]}…" : text)}", $"Make it {expected}.");
    }
}
