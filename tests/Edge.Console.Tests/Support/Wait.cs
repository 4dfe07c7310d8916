using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Edge.Console.Tests.Support;

/// <summary>Tests wait for conditions. Only a failure takes as long as <see cref="Patience"/>.</summary>
internal static class Wait
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static async Task<T> UntilAsync<T>(
        Func<Task<T>> read, Func<T, bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Patience; await Task.Delay(100))
        {
            if (await read() is var value && holds(value))
            {
                return value;
            }
        }

        throw new TimeoutException($"Never held: {what}");
    }
}
