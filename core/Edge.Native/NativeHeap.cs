using System.Runtime.InteropServices;
using System.Text;

namespace Edge.Native;

/// <summary>The structs and strings that one handle shows to C. They stay in place until it is freed.</summary>
internal sealed unsafe class NativeHeap : IDisposable
{
    private readonly List<nint> _blocks = [];
    private readonly Dictionary<string, nint> _texts = [];

    public T* Allocate<T>(int count = 1)
        where T : unmanaged
    {
        _blocks.Add((nint)NativeMemory.AllocZeroed((nuint)Math.Max(count, 1), (nuint)sizeof(T)));
        return (T*)_blocks[^1];
    }

    /// <summary>A text as C has it. Allocates only the first time that it is asked for.</summary>
    public byte* Text(string? text)
    {
        if (text is null)
        {
            return null;
        }

        if (!_texts.TryGetValue(text, out nint known))
        {
            int length = Encoding.UTF8.GetByteCount(text);
            known = (nint)Allocate<byte>(length + 1);
            Encoding.UTF8.GetBytes(text, new Span<byte>((byte*)known, length));
            _texts.Add(text, known);
        }

        return (byte*)known;
    }

    public byte** Texts(IReadOnlyList<string> texts)
    {
        byte** list = (byte**)Allocate<nint>(texts.Count);
        for (int i = 0; i < texts.Count; i++)
        {
            list[i] = Text(texts[i]);
        }

        return list;
    }

    public void Dispose()
    {
        _blocks.ForEach(block => NativeMemory.Free((void*)block));
        _blocks.Clear();
        _texts.Clear();
    }
}
