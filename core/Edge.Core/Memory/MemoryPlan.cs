using System.Runtime.CompilerServices;

namespace Edge.Core.Memory;

/// <summary>The memory that a decoder holds for as long as it lives, item by item.</summary>
public sealed class MemoryPlan
{
    private readonly List<(string Name, long Bytes)> _items = [];
    private readonly bool _allocates;

    /// <param name="allocates">False for a dry run, which counts the same requests but hands out empty arrays.</param>
    internal MemoryPlan(bool allocates = true) => _allocates = allocates;

    /// <summary>What the memory is for, and how much each use takes.</summary>
    public IReadOnlyList<(string Name, long Bytes)> Items => _items;

    /// <summary>The sum of the items.</summary>
    public long TotalBytes => _items.Sum(item => item.Bytes);

    internal T[] Allocate<T>(string name, int count)
        where T : unmanaged
    {
        Count(name, (long)count * Unsafe.SizeOf<T>());
        return _allocates ? new T[count] : [];
    }

    internal AlignedArray<float> AllocateAligned(string name, int count)
    {
        Count(name, (long)count * sizeof(float));
        return new AlignedArray<float>(_allocates ? count : 0);
    }

    internal void Count(string name, long bytes)
    {
        int index = _items.FindIndex(item => item.Name == name);
        if (index < 0)
        {
            _items.Add((name, bytes));
        }
        else
        {
            _items[index] = (name, _items[index].Bytes + bytes);
        }
    }
}
