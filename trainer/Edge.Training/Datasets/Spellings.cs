using System.Text.RegularExpressions;
using Edge.Core.Signal;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>Gives a name one spelling, its first, so that "Relax" and "relax" are one class and "01" and "1.0" one subject.</summary>
internal sealed partial class Spellings
{
    private readonly Dictionary<string, string> _first = new(NameComparer.Instance);

    public string Unify(string name)
    {
        string key = string.Concat(name.TrimEnd('.').Select(letter => letter is >= '０' and <= '９' ? (char)(letter - '０' + '0') : letter));

        // A spreadsheet drops leading zeros, and pandas adds ".0".
        if (WholeNumber().IsMatch(key) && Numbers.TryParse(key, out double number))
        {
            key = EventList.Code(number);
            name = name.All(char.IsAsciiDigit) ? name : key;
        }

        _first.TryAdd(key, name);
        return _first[key];
    }

    [GeneratedRegex("^[0-9]{1,14}([.,]0)?$")]
    private static partial Regex WholeNumber();
}
