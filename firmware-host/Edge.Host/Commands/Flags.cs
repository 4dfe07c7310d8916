using System.CommandLine;
using System.Globalization;
using Edge.Core;

namespace Edge.Host.Commands;

/// <summary>Short ways to declare options and to read their values.</summary>
internal static class Flags
{
    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description });

    public static Option<string> Text(this Command command, string name, string value, string description) =>
        command.With(new Option<string>(name) { HelpName = value, Description = description });

    public static Option<string[]> Texts(this Command command, string name, string value, string description) =>
        command.With(new Option<string[]>(name) { HelpName = value, Description = description });

    public static Option<string> Required(this Option<string> option)
    {
        option.Required = true;
        return option;
    }

    public static double? Number(this ParseResult parsed, Option<string> option, double min, double max) =>
        parsed.GetValue(option) is string text ? Number(option.Name, text, min, max) : null;

    public static int? Whole(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is string text ? Whole(option.Name, text) : null;

    public static string[]? List(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries);

    public static double Number(string option, string text, double min, double max) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= min && value <= max
            ? value
            : throw new InputException(option, $"'{text}' cannot be used", $"Give a number from {min} to {max}.");

    public static int Whole(string option, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new InputException(option, $"'{text}' cannot be used", "Give a whole number.");

    /// <summary>Splits LEFT=RIGHT at its last equals sign.</summary>
    public static (string Left, string Right) Pair(string option, string text, string example) =>
        text.LastIndexOf('=') is int at and > 0 && at < text.Length - 1
            ? (text[..at].Trim(), text[(at + 1)..].Trim())
            : throw new InputException(option, $"'{text}' is not a pair", $"Write it like {example}.");

    /// <summary>An option that would do nothing is a mistake worth hearing of.</summary>
    public static void Refuse(this ParseResult parsed, IEnumerable<Option?> options, string cause, string fix)
    {
        if (options.FirstOrDefault(option => option is not null && parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException(given.Name, cause, fix);
        }
    }

    private static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Options.Add(option);
        return option;
    }
}
