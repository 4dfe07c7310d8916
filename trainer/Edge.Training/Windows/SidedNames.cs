using System.Text.RegularExpressions;

namespace Edge.Training.Windows;

/// <summary>Recognises classes that mirror each other, such as "left hand" and "right hand".</summary>
internal static partial class SidedNames
{
    /// <summary>Whether two of the names differ only in "left" and "right".</summary>
    public static bool HasPair(IEnumerable<string> classes)
    {
        HashSet<string> names = new(classes, StringComparer.OrdinalIgnoreCase);
        return names.Any(name => Left().IsMatch(name) && names.Contains(Left().Replace(name, "right")));
    }

    [GeneratedRegex("left", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Left();
}
