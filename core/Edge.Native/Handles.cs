using System.Collections.Concurrent;

namespace Edge.Native;

/// <summary>Gives objects to C as numbers that are never used twice, so that a freed or wrong handle is an error and not a crash.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, object> Live = new();
    private static long _last;

    public static nint Add(object target)
    {
        // Aligned, as a pointer would be.
        nint handle = (nint)Interlocked.Add(ref _last, 16);
        Live[handle] = target;
        return handle;
    }

    /// <summary>Neither allocates nor waits for another thread.</summary>
    public static T? Find<T>(nint handle)
        where T : class => Live.TryGetValue(handle, out object? target) ? target as T : null;

    public static bool Remove(nint handle) => Live.TryRemove(handle, out _);
}
