namespace Edge.Host.Models;

/// <summary>
/// The memory that reloads may use. A garbage collection stops every thread, the chip's reader too, so the runtime is told to make none
/// until this much has been allocated, and a reload that might not fit is refused. Only what is used becomes resident.
/// </summary>
internal sealed class ReloadArena
{
    private const long UsualBytes = 128 << 20, MinBytes = 4 << 20;

    // For the runtime's allocation quanta, a refusal's message and the summary.
    private const long SpareBytes = 1 << 20;

    private long _end = long.MaxValue;

    /// <summary>Collects once, and from then on not at all.</summary>
    public void Reserve()
    {
        long bytes = UsualBytes;
        while (bytes >= MinBytes && !TryReserve(bytes))
        {
            bytes /= 2;
        }

        _end = GC.GetTotalAllocatedBytes(precise: false) + (bytes >= MinBytes ? bytes - SpareBytes : 0);
    }

    // The precise count would itself stop every thread.
    public bool HasRoomFor(long bytes) => bytes <= _end - GC.GetTotalAllocatedBytes(precise: false);

    private static bool TryReserve(long bytes)
    {
        try
        {
            return GC.TryStartNoGCRegion(bytes);
        }
        catch (ArgumentOutOfRangeException)
        {
            // More than this process may have.
            return false;
        }
    }
}
