using Edge.Core.Signal;

namespace Edge.Core.Models;

/// <summary>The names by which a class is taken to mean "no command".</summary>
internal static class IdleNames
{
    /// <summary>Where several classes have such a name, the earliest here wins.</summary>
    private static readonly string[] Names =
        ["rest", "idle", "none", "nothing", "neutral", "relax", "baseline", "standard", "nontarget", "non-target"];

    /// <summary>The position of the idle class, or −1.</summary>
    public static int IndexAmong(IReadOnlyList<string> classes) =>
        Names.Select(name => NameComparer.IndexOf(classes, name)).FirstOrDefault(found => found >= 0, -1);
}
