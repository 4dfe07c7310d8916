using System.Buffers.Binary;
using Edge.Core.Files;
using Edge.Recordings.Reading;

namespace Edge.Recordings.Fif;

/// <summary>The kinds of tag that Edge reads, by their numbers in the FIF format.</summary>
internal enum FifKind
{
    BlockStart = 104,
    BlockEnd = 105,
    ReferenceRole = 115,
    ReferenceFileName = 118,
    Rate = 201,
    Channel = 203,
    Date = 204,
    Comment = 206,
    FirstSample = 208,
    LongChannelName = 258,
    Buffer = 300,
    SkippedBuffers = 301,
    Epochs = 302,
    SkippedSamples = 303,
    Names = 3507,
    Events = 3561,
    Starts = 3568,
    Ends = 3569,
}

/// <summary>The kinds of block that Edge reads.</summary>
internal enum FifBlock
{
    None = 0,
    Info = 101,
    Raw = 102,
    Continuous = 112,
    ChannelExtras = 113,
    Reference = 118,
    ShieldedRaw = 119,
    BadChannels = 359,
    Events = 361,
    Epochs = 373,
    Annotations = 3810,
}

/// <summary>Walks the tags of a FIF file, which may be gzipped: kind, type, size and link, big-endian, and then the data.</summary>
/// <param name="context">The file.</param>
/// <param name="skipsSamples">Whether tags of samples give only their <see cref="Size"/>.</param>
internal sealed class FifTags(ReadContext context, bool skipsSamples = false) : IDisposable
{
    private const int HeaderBytes = 16;
    private const int MaxDepth = 32;
    private const int MatrixBit = 1 << 30;

    private readonly Stream _file = InflatingStream.Open(context);
    private readonly List<FifBlock> _blocks = [];
    private byte[] _bytes = new byte[256];
    private long _next;
    private int _size;
    private int _type;

    public FifKind Kind { get; private set; }

    /// <summary>The innermost block around the tag.</summary>
    public FifBlock Block => _blocks.Count > 0 ? _blocks[^1] : FifBlock.None;

    /// <summary>The bytes of data that the tag has.</summary>
    public int Size { get; private set; }

    public ReadOnlySpan<byte> Data => _bytes.AsSpan(0, _size);

    public string Text => TextFile.DecodeField(Data);

    /// <summary>How the tag's numbers are stored.</summary>
    public NumberFormat Format => new(
        (_type & ~MatrixBit) switch
        {
            2 or 16 => NumberType.Int16,
            3 => NumberType.Int32,
            4 => NumberType.Single,
            5 => NumberType.Double,
            _ => throw context.Error($"has values of FIF type {_type} where real numbers belong", "Save it from MNE with real values."),
        },
        IsBigEndian: true);

    public double Number => Numbers() is [double first, ..] ? first : throw context.Damaged($"its tag {(int)Kind} is empty");

    public static bool Matches(ReadOnlySpan<byte> start) => start is [0, 0, 0, 100, 0, 0, 0, 31, ..];

    public double[] Numbers()
    {
        NumberFormat format = Format;
        double[] values = new double[_size / format.Size];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = format.Read(Data, i);
        }

        return values;
    }

    public bool MoveNext()
    {
        if (_next < 0 || !SkipTo(_next) || !Load(HeaderBytes))
        {
            return End();
        }

        int Field(int index) => BinaryPrimitives.ReadInt32BigEndian(_bytes.AsSpan(4 * index));
        Kind = (FifKind)Field(0);
        _type = Field(1);
        int size = Field(2), link = Field(3);
        long end = _next + HeaderBytes + size;
        if (size is < 0 or > Limits.RecordBytes)
        {
            throw context.Error(
                $"claims {(uint)size:N0} bytes for a tag, over the limit of 256 MB",
                "If it holds epochs, save them with split_size='200MB'. Otherwise it is damaged; copy or export it again.");
        }

        if (link > 0 && link < end)
        {
            throw context.Damaged("its tags lead backwards");
        }

        _next = link == 0 ? end : link;
        Size = size;
        if (!(skipsSamples && Kind is FifKind.Buffer or FifKind.Epochs ? SkipTo(end) : Load(size)))
        {
            return End();
        }

        EnterOrLeaveBlock();
        return true;
    }

    public void Dispose() => _file.Dispose();

    private bool End()
    {
        if (_blocks.Count > 0)
        {
            context.Warn("The file is cut short; what comes before the cut was read.");
        }

        return false;
    }

    private void EnterOrLeaveBlock()
    {
        if (Kind == FifKind.BlockStart)
        {
            _blocks.Add(_blocks.Count < MaxDepth ? (FifBlock)Number : throw context.Damaged($"nests deeper than {MaxDepth} blocks"));
        }
        else if (Kind == FifKind.BlockEnd && _blocks.Count > 0)
        {
            _blocks.RemoveAt(_blocks.Count - 1);
        }
    }

    private bool SkipTo(long position)
    {
        if (_file.CanSeek)
        {
            _file.Position = position;
            return position <= _file.Length;
        }

        bool hasMore = true;
        while (hasMore && _file.Position < position)
        {
            hasMore = Load((int)Math.Min(position - _file.Position, 1 << 16));
        }

        return hasMore;
    }

    // Memory grows with what the file holds, not with what it claims.
    private bool Load(int count)
    {
        _size = 0;
        while (_size < count)
        {
            if (_size == _bytes.Length)
            {
                Array.Resize(ref _bytes, Math.Min(count, 4 * _size));
            }

            int read = _file.Read(_bytes.AsSpan(_size..Math.Min(count, _bytes.Length)));
            if (read == 0)
            {
                return false;
            }

            _size += read;
        }

        return true;
    }
}
