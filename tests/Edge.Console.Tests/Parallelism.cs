using Xunit.Abstractions;

// These tests mostly wait for a signal that runs in real time, so more of them can run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]
[assembly: TestCollectionOrderer("Edge.Console.Tests.LongestFirst", "Edge.Console.Tests")]

namespace Edge.Console.Tests;

/// <summary>The journeys take a minute each however idle the machine is, so everything else runs beside them.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest = ["Journey", "Browser", "Feed", "Recovery"];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection => Longest.TakeWhile(word => !collection.DisplayName.Contains(word)).Count());
}
