using System.IO.Hashing;
using System.Text;

namespace Edge.Host.Lsl;

/// <summary>A handle on a stream's description, which liblsl owns until it is disposed. Reading it allocates nothing.</summary>
internal readonly unsafe struct LslInfo(LibLsl lsl, nint handle) : IDisposable
{
    public nint Handle => handle;

    public ReadOnlySpan<byte> Name => LibLsl.Bytes(lsl.GetName(handle));

    public ReadOnlySpan<byte> Type => LibLsl.Bytes(lsl.GetStreamType(handle));

    public ReadOnlySpan<byte> SourceId => LibLsl.Bytes(lsl.GetSourceId(handle));

    public ReadOnlySpan<byte> Host => LibLsl.Bytes(lsl.GetHostname(handle));

    /// <summary>Differs between any two outlets, even two runs of one program.</summary>
    public ReadOnlySpan<byte> Uid => LibLsl.Bytes(lsl.GetUid(handle));

    /// <summary>By the sender's LSL clock.</summary>
    public double CreatedAt => lsl.GetCreatedAt(handle);

    /// <summary>Not by <see cref="HashCode"/>, whose first use allocates.</summary>
    public int HostHash => (int)Crc32.HashToUInt32(Host);

    public int Channels => lsl.GetChannelCount(handle);

    /// <summary>0 for an irregular stream.</summary>
    public double Rate => lsl.GetNominalRate(handle);

    public bool IsText => lsl.GetChannelFormat(handle) == LibLsl.StringFormat;

    /// <summary>Its free-form part. Only an inlet's full description has one.</summary>
    public LslXml Description => new(lsl, lsl.GetDescription(handle));

    /// <summary>The first channel in XDF's layout: <c>channels/channel</c>, with <c>label</c>, <c>unit</c> and <c>type</c>.</summary>
    public LslXml FirstChannel => Description.Child("channels"u8).Child("channel"u8);

    /// <summary>Differs between streams whose samples must be read differently.</summary>
    public int LayoutHash
    {
        get
        {
            var hash = default(HashCode);
            hash.AddBytes(BitsOf(stackalloc double[] { Channels, Rate, IsText ? 1 : 0 }));
            for (LslXml channel = FirstChannel; channel.Exists; channel = channel.NextSibling("channel"u8))
            {
                hash.AddBytes(channel.Value("label"u8));
                hash.AddBytes(channel.Value("unit"u8));
                hash.AddBytes(channel.Value("rail"u8));
            }

            return hash.ToHashCode();
        }
    }

    public static string Text(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes);

    public bool IsNamesakeOf(LslInfo other) =>
        Name.SequenceEqual(other.Name) && Type.SequenceEqual(other.Type) && Host.SequenceEqual(other.Host);

    public LslInfo Copy() => new(lsl, lsl.CopyInfo(handle));

    public void Dispose() => lsl.DestroyInfo(handle);

    private static ReadOnlySpan<byte> BitsOf(ReadOnlySpan<double> values) => System.Runtime.InteropServices.MemoryMarshal.AsBytes(values);
}

/// <summary>An element of a stream's description. Names are <c>u8</c> literals, which end in a zero.</summary>
internal readonly unsafe struct LslXml(LibLsl lsl, nint element)
{
    public bool Exists => lsl.IsEmpty(element) == 0;

    public LslXml Child(ReadOnlySpan<byte> name) => Step(lsl.Child, name);

    public LslXml NextSibling(ReadOnlySpan<byte> name) => Step(lsl.NextSibling, name);

    public LslXml Append(ReadOnlySpan<byte> name) => Step(lsl.AppendChild, name);

    /// <summary>A child's text; empty if there is none.</summary>
    public ReadOnlySpan<byte> Value(ReadOnlySpan<byte> name)
    {
        fixed (byte* key = name)
        {
            return LibLsl.Bytes(lsl.ChildValue(element, key));
        }
    }

    /// <summary>Adds a child with a text.</summary>
    public LslXml With(ReadOnlySpan<byte> name, string value)
    {
        fixed (byte* key = name, text = LibLsl.Utf8(value))
        {
            lsl.AppendChildValue(element, key, text);
        }

        return this;
    }

    private LslXml Step(delegate* unmanaged<nint, byte*, nint> function, ReadOnlySpan<byte> name)
    {
        fixed (byte* key = name)
        {
            return new LslXml(lsl, function(element, key));
        }
    }
}
