using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Edge.Trainer.Terminal;

/// <summary>The kinds of option that commands declare.</summary>
internal static class Flag
{
    public static Option<bool> Json() => Switch("--json", "Print JSON and nothing else");

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string> Choice(string name, string description, params string[] words) =>
        Text(name, string.Join('|', words), description).AcceptOnlyFromAmong(words);

    public static Option<T?> Number<T>(string name, string value, string description, T min, T max)
        where T : struct, INumber<T> => new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T number)
                    || !(number >= min && number <= max))
                {
                    result.AddError($"{name}: '{text}' is not a number from {min} to {max}.");
                }

                return number;
            },
        };
}
