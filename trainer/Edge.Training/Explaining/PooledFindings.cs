using Edge.Training.Pipelines;
using MathNet.Numerics.Statistics;

namespace Edge.Training.Explaining;

/// <summary>What several fits of one recipe found, gathered by title.</summary>
internal sealed class PooledFindings(IEnumerable<Finding> findings)
{
    private readonly Finding[] _all = [.. findings];

    public (string Title, ValueRange[] Values)[] Shares =>
        [.. Titled<Shares>().Select(group => (group.Key, ValueRange.ByName(group.SelectMany(one => one.Names.Zip(one.Values)))))];

    public (string Title, ValueRange[] Values)[] FeatureWeights =>
        [.. Titled<FeatureWeights>().Select(group => (group.Key, ValueRange.ByName(group.SelectMany(one => one.Names.Zip(one.Values)))))];

    /// <summary>Each setting's values with the number of fits that chose them, the commonest first.</summary>
    public (string Title, KeyValuePair<string, int>[] Values)[] Choices =>
        [.. Titled<Choice>().Select(group => (group.Key, group.CountBy(one => one.Value).OrderByDescending(one => one.Value).ToArray()))];

    /// <summary>Only the searches that took more than one step.</summary>
    public SearchTrace[][] Traces =>
        [.. Titled<SearchTrace>().Where(group => group.Any(trace => trace.Values.Count > 1)).Select(group => group.ToArray())];

    /// <summary>Each component's median window.</summary>
    public ComponentWindows? Components => _all.OfType<ComponentWindows>().ToArray() is [var first, ..] all
        ? first with
        {
            Windows =
            [
                .. all.SelectMany(found => found.Windows)
                    .GroupBy(window => window.Name)
                    .Select(same => (same.Key, same.Select(one => one.Start).Median(), same.Select(one => one.End).Median())),
            ],
        }
        : null;

    private IEnumerable<IGrouping<string, T>> Titled<T>()
        where T : Finding => _all.OfType<T>().GroupBy(finding => finding.Title);
}
