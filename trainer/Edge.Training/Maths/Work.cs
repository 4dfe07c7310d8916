using System.Runtime.ExceptionServices;

namespace Edge.Training.Maths;

/// <summary>Spreads jobs over the cores, reports progress and stops when asked. Results keep their order, so no result depends on the thread count.</summary>
internal sealed class Work(Action<string, int, int>? report = null, int? threads = null, CancellationToken cancellation = default)
{
    private readonly Lock _reporting = new();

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

    private bool TryBorrowThread()
    {
        int spare = Volatile.Read(ref _spareThreads);
        return spare > 0 && Interlocked.CompareExchange(ref _spareThreads, spare - 1, spare) == spare;
    }
}
