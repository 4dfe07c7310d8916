using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Training.Datasets;

/// <summary>Gives a name one spelling, its first, so that "Relax" and "relax" are one class and "01" and "1.0" one subject.</summary>
internal sealed class Spellings
{
    private readonly Dictionary<string, string> _first = new(StringComparer.OrdinalIgnoreCase);

    public string Unify(string name)
    {
        // A spreadsheet drops leading zeros, and pandas adds ".0".
        bool isWhole = Numbers.TryParse(name, out double number) && double.IsInteger(number) && name.Length < 15
            && !name.Contains('e', StringComparison.OrdinalIgnoreCase);
        string key = isWhole ? EventList.Code(number) : name;
        _first.TryAdd(key, isWhole && name.AsSpan().ContainsAny('.', ',') ? key : name);
        return _first[key];
    }
}
