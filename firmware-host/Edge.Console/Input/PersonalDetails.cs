using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Edge.Core;

namespace Edge.Console.Input;

/// <summary>Reads what a form or a table says of a person. Each is null where nothing is said.</summary>
internal static class PersonalDetails
{
    private const double MaxAge = 120;

    /// <summary>BIDS writes the oldest as "89+".</summary>
    public static double? Age(string? text)
    {
        if (Stated(text) is not { } age)
        {
            return null;
        }

        string digits = age.TrimEnd('+').Replace(',', '.');
        return double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double years) && years <= MaxAge
            ? years
            : throw new InputException("Age", $"'{age}' is not a number of years", $"Use 0 to {MaxAge}, or leave it empty.");
    }

    public static string? Sex(string? text) => Stated(text)?.ToLowerInvariant() switch
    {
        null => null,
        "f" or "female" => "female",
        "m" or "male" => "male",
        "o" or "other" => "other",
        string other => throw new InputException("Sex", $"'{other}' is not known", "Use female, male or other, or leave it empty."),
    };

    /// <summary>One short line, unless it is a table's word for nothing.</summary>
    public static string? Stated(string? text) =>
        Names.Title(text, "") is var line && line.ToLowerInvariant() is not ("" or "n/a" or "na" or "nan" or "unknown") ? line : null;
}

/// <summary>Lets a script send a number where a form sends text.</summary>
internal sealed class NumberAsText : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? reader.GetDouble().ToString(CultureInfo.InvariantCulture) : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
}
