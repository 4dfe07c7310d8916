using System.Numerics;
using System.Runtime.CompilerServices;

namespace Edge.Hardware.Acquisition;

/// <summary>A fixed queue from one thread to one other. It takes no lock, so the reader can never hold the writer up.</summary>
internal sealed class Ring<T>(int minCapacity)
    where T : struct
{
    private readonly T[] _items = new T[BitOperations.RoundUpToPowerOf2((uint)minCapacity)];
    private long _added, _taken;

    public int Capacity => _items.Length;

    public int Count => (int)(Volatile.Read(ref _added) - Volatile.Read(ref _taken));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in T item)
    {
        if (Count == _items.Length)
        {
            return false;
        }

        _items[_added & (_items.Length - 1)] = item;
        Volatile.Write(ref _added, _added + 1);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out T item)
    {
        if (Count == 0)
        {
            item = default;
            return false;
        }

        item = _items[_taken & (_items.Length - 1)];
        Volatile.Write(ref _taken, _taken + 1);
        return true;
    }
}
