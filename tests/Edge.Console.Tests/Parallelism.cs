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

/// <summary>
/// For tests that score the synthetic wearer's answers to short flicker. It hears of a trial from the page, so a page that other browsers
/// hold back takes the start off its response. The simulated screen hides such delays, and so the trial is not dropped.
/// </summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
