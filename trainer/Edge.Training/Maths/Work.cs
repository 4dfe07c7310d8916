using System.Runtime.ExceptionServices;

namespace Edge.Training.Maths;

/// <summary>
/// Spreads jobs over the cores, reports progress and stops when asked. Results keep their order, so no result depends on the thread count.
/// </summary>
internal sealed class Work(Action<string, int, int>? report = null, int? threads = null, CancellationToken cancellation = default)
{
    public const string SearchStage = "Searching";
    private const int SearchReportMilliseconds = 500;
    private readonly Lock _reporting = new();
    private long _nextSearchReport = Environment.TickCount64 + SearchReportMilliseconds;
    private int _candidates, _tried;

    // Jobs start jobs. Helpers are lent from one pool of spare cores, which bounds the kernel caches alive at once.
    private int _spareThreads = (threads ?? Environment.ProcessorCount) - 1;

    public int Threads { get; } = threads ?? Environment.ProcessorCount;

    public void StopIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public void Report(string stage, int done, int total)
    {
        StopIfCancelled();
        lock (_reporting)
        {
            report?.Invoke(stage, done, total);
        }
    }

    /// <summary>Runs a job per item. With a <paramref name="stage"/>, each one that ends is reported.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> job, string? stage = null)
    {
        var results = new TResult[items.Count];
        var failures = new Exception?[items.Count];
        int next = -1, done = 0;
        List<Task> helpers = [];
        Count();
        while (Step())
        {
        }

        // While this thread only waits, its core can help the jobs that are still running.
        Interlocked.Increment(ref _spareThreads);
        Task.WaitAll(helpers, CancellationToken.None);
        Interlocked.Decrement(ref _spareThreads);
        if (failures.FirstOrDefault(failure => failure is not null) is { } first)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        return results;

        bool Step(bool mayRecruit = true)
        {
            int index = Interlocked.Increment(ref next);
            if (index >= items.Count)
            {
                return false;
            }

            while (mayRecruit && helpers.Count < items.Count - index - 1 && TryBorrowThread())
            {
                helpers.Add(Task.Run(Help, CancellationToken.None));
            }

            try
            {
                StopIfCancelled();
                results[index] = job(items[index]);
                Count();
            }
            catch (Exception failure)
            {
                failures[index] = failure;
                Interlocked.Exchange(ref next, items.Count);
            }

            return true;
        }

        void Help()
        {
            while (Step(mayRecruit: false))
            {
            }

            Interlocked.Increment(ref _spareThreads);
        }

        void Count()
        {
            if (stage is not null)
            {
                lock (_reporting)
                {
                    report?.Invoke(stage, done++, items.Count);
                }
            }
        }
    }

    /// <summary>
    /// Like <see cref="Map"/>, for a search's candidates. All searches count towards one total, which grows as they go on.
    /// </summary>
    public TResult[] Search<T, TResult>(IReadOnlyList<T> candidates, Func<T, TResult> judge)
    {
        Interlocked.Add(ref _candidates, candidates.Count);
        return Map(candidates, candidate =>
        {
            TResult result = judge(candidate);
            int tried = Interlocked.Increment(ref _tried);
            if (Environment.TickCount64 >= Volatile.Read(ref _nextSearchReport))
            {
                Volatile.Write(ref _nextSearchReport, Environment.TickCount64 + SearchReportMilliseconds);
                Report(SearchStage, tried, Volatile.Read(ref _candidates));
            }

            return result;
        });
    }

    private bool TryBorrowThread()
    {
        int spare = Volatile.Read(ref _spareThreads);
        return spare > 0 && Interlocked.CompareExchange(ref _spareThreads, spare - 1, spare) == spare;
    }
}
