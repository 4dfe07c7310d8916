using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Core.Memory;

/// <summary>An array that starts on a cache line and stays there, so that no vector load straddles two lines.</summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly T[] _store;
    private readonly int _offset;

    public AlignedArray(int length)
    {
        int size = Unsafe.SizeOf<T>();

        // Where collections are forbidden nothing moves, and the pinned heap would start one: the ban does not cover it.
        _store = GC.AllocateArray<T>(length + (CacheLine / size), pinned: GCSettings.LatencyMode != GCLatencyMode.NoGCRegion);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_store, 0) & (CacheLine - 1)) / size;
        Length = length;
    }

    public int Length { get; }

    public Span<T> Span => _store.AsSpan(_offset, Length);
}
