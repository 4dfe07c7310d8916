using Edge.Recordings.Markers;
using Edge.Recordings.Reading;
using Edge.Recordings.Tables;

namespace Edge.Recordings.Xdf;

/// <summary>One stream of an XDF file: its header, and where its samples are.</summary>
internal sealed class XdfStream
{
    private readonly string _type;

    public XdfStream(uint id, string xml)
    {
        // Channels have a name and a type too.
        string description = XmlText.First(xml, "desc");
        string own = xml.Remove(xml.IndexOf(description, StringComparison.Ordinal), description.Length);
        Id = id;
        Name = ReadContext.Printable(XmlText.Value(own, "name"));
        _type = XmlText.Value(own, "type");
        IsEeg = _type.Equals("EEG", StringComparison.OrdinalIgnoreCase);
        Width = Numbers.TryParse(XmlText.Value(own, "channel_count"), out double width) ? (int)width : 0;
        Rate = Numbers.TryParse(XmlText.Value(own, "nominal_srate"), out double rate) && rate > 0 ? rate : 0;
        Format = XmlText.Value(own, "channel_format") switch
        {
            "int8" => new NumberFormat(NumberType.Int8),
            "int16" => new NumberFormat(NumberType.Int16),
            "int32" => new NumberFormat(NumberType.Int32),
            "int64" => new NumberFormat(NumberType.Int64),
            "float32" => new NumberFormat(NumberType.Single),
            "double64" => new NumberFormat(NumberType.Double),
            _ => null,
        };
        Channels =
        [
            .. XmlText.All(XmlText.First(description, "channels"), "channel").Take(Limits.Channels).Select(channel => new StoredChannel(
                XmlText.Value(channel, "label") is { Length: > 0 } label ? label : XmlText.Value(channel, "name"),
                XmlText.Value(channel, "unit"),
                ChannelKinds.OfType(XmlText.Value(channel, "type")))),
        ];
    }

    public uint Id { get; }

    public string Name { get; }

    public bool IsEeg { get; }

    /// <summary>Values per sample.</summary>
    public int Width { get; }

    /// <summary>The nominal rate; 0 for a stream of irregular samples.</summary>
    public double Rate { get; }

    /// <summary>Null for a stream of text.</summary>
    public NumberFormat? Format { get; }

    /// <summary>The channels that the header describes, which may be none.</summary>
    public StoredChannel[] Channels { get; }

    public List<XdfChunk> Chunks { get; } = [];

    public long Samples { get; set; }

    public ClockOffsets Offsets { get; } = new();

    public bool IsSignal => Format is not null && (Rate > 0 || IsEeg);

    public bool IsMarkers => Format is null || (Width == 1 && (!IsSignal || MarkerChoice.IsMarkerName(_type)));
}

/// <summary>The place in the file of a number of samples.</summary>
internal sealed record XdfChunk(long Position, int Bytes, int Samples);
