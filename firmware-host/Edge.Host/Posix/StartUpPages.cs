using System.Runtime.InteropServices;

namespace Edge.Host.Posix;

/// <summary>
/// Most of the program's read-only data serves only to start it: relocations, the packed form of the runtime's tables, and what a garbage
/// collection needs to walk the stack. Unmapping it changes only the resident size, since Linux maps a page again when it is read.
/// </summary>
internal static unsafe partial class StartUpPages
{
    private const int HeadersAt = 3, HeaderCount = 5, DontNeed = 4;
    private const uint Loaded = 1, Headers = 6, ReadOnly = 4;

    /// <summary>Call it after each of start-up's collections. The first frames bring back what the stream needs.</summary>
    public static void Release()
    {
        var segments = new ReadOnlySpan<Segment>((void*)Auxiliary(HeadersAt), (int)Auxiliary(HeaderCount));
        if (segments is not [{ Type: Headers } headers, ..])
        {
            return;
        }

        nuint origin = Auxiliary(HeadersAt) - headers.Address, page = (nuint)Environment.SystemPageSize;
        foreach (Segment segment in segments)
        {
            // Whole pages only: the first and the last may be shared with a segment that has been written.
            nuint first = (origin + segment.Address + page - 1) / page * page;
            nuint end = (origin + segment.Address + segment.Bytes) / page * page;
            if (segment is { Type: Loaded, Flags: ReadOnly } && end > first)
            {
                Advise(first, end - first, DontNeed);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "getauxval")]
    private static partial nuint Auxiliary(nuint key);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial void Advise(nuint address, nuint bytes, int advice);

    /// <summary>Elf64_Phdr.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Segment(
        uint Type, uint Flags, nuint Offset, nuint Address, nuint PhysicalAddress, nuint FileBytes, nuint Bytes, nuint Alignment);
}
