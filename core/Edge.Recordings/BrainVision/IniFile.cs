using Edge.Core.Files;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.BrainVision;

/// <summary>The sections of a BrainVision header or marker file.</summary>
internal sealed class IniFile
{
    private readonly ReadContext _context;
    private readonly Dictionary<string, string> _values = new(StringComparer.OrdinalIgnoreCase);

    public IniFile(ReadContext context, string path)
    {
        _context = context;
        string section = "";
        foreach (ReadOnlySpan<char> raw in TextFile.ReadAll(path, Limits.TableBytes).AsSpan().EnumerateLines())
        {
            ReadOnlySpan<char> line = raw.Trim();
            if (line is ['[', .., ']'])
            {
                section = line[1..^1].ToString();
            }
            else if (line.IndexOf('=') is > 0 and int split && line[0] != ';')
            {
                string value = line[(split + 1)..].Trim().ToString();
                _values.TryAdd($"{section}/{line[..split].Trim()}", value);
                if (section.Equals("Marker Infos", StringComparison.OrdinalIgnoreCase))
                {
                    Markers.Add(value);
                }
            }
        }
    }

    /// <summary>The entries of [Marker Infos], in order.</summary>
    public List<string> Markers { get; } = [];

    /// <summary>The value of "Section/Key"; empty if there is none.</summary>
    public string this[string key] => _values.GetValueOrDefault(key, "");

    /// <summary>An entry's fields, padded with empty ones.</summary>
    public static string[] Fields(string entry) =>
        [.. entry.Split(',', 8).Select(field => field.Replace(@"\1", ",").Trim()), "", "", "", "", ""];

    public bool Is(string key, string value) => this[key].Equals(value, StringComparison.OrdinalIgnoreCase);

    public double Number(string key, double? otherwise = null) =>
        Numbers.TryParse(this[key], out double value) && value >= 0 ? value
        : this[key] == "" && otherwise is not null ? otherwise.Value
        : throw _context.Damaged($"its header has no valid {key[(key.IndexOf('/', StringComparison.Ordinal) + 1)..]}");
}
