using System.Text.RegularExpressions;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>Gives a name one spelling, its first, so that "Relax" and "relax" are one class and "01" and "1.0" one subject.</summary>
internal sealed partial class Spellings(ReadContext context)
{
    private const int FullWidthOffset = 'Ａ' - 'A';

    private readonly Dictionary<string, string> _first = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> _withoutAccents = new(StringComparer.OrdinalIgnoreCase);

    public string Unify(string name)
    {
        string key = string.Concat(
            name.TrimEnd('.').Select(letter => letter is >= '！' and <= '～' ? (char)(letter - FullWidthOffset) : letter));

        // A spreadsheet drops leading zeros, and pandas adds ".0".
        bool isWhole = WholeNumber().IsMatch(key);
        key = isWhole && Numbers.TryParse(key, out double number) ? EventList.Code(number) : key;
        if (_first.TryAdd(key, isWhole && !name.All(char.IsAsciiDigit) ? key : name))
        {
            // Composing accents would need the system's Unicode tables, which Edge runs without.
            string plain = Accented().Replace(key, "?");
            if (!_withoutAccents.TryAdd(plain, name) && (name + _withoutAccents[plain]).AsSpan().ContainsAnyInRange('\u0300', '\u036F'))
            {
                context.Warn(
                    $"'{_withoutAccents[plain]}' and '{name}' count as two names, since their accents are typed differently. Retype one.");
            }
        }

        return _first[key];
    }

    [GeneratedRegex("^[0-9]{1,14}([.,]0)?$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex(@".[\u0300-\u036F]+|[\u00C0-\u024F]")]
    private static partial Regex Accented();
}
