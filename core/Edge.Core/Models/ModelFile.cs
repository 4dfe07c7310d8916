using System.Buffers.Binary;
using System.IO.Hashing;
using Edge.Core.Files;
using Edge.Core.Stages;

namespace Edge.Core.Models;

/// <summary>The envelope of a model file: magic, version, length and checksum. docs/model-format.md describes every byte.</summary>
internal static class ModelFile
{
    public const int Version = 2, MaxBytes = 64 << 20;
    private const int VersionAt = 8, LengthAt = 12, ChecksumAt = 16, HeaderBytes = 20;
    private const string Retrain = "Copy it again, or train it again.";

    private static ReadOnlySpan<byte> Magic => "EDGEMODL"u8;

    /// <summary>Whether a readable file starts as a model does.</summary>
    public static bool IsModel(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            Span<byte> start = stackalloc byte[Magic.Length];
            return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(Magic);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    public static Model Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, "there is no such model file", "Check the path, or make a model with `edge-trainer train`.");
        }

        try
        {
            using FileStream stream = File.OpenRead(path);
            if (!stream.CanSeek || stream.Length > MaxBytes)
            {
                throw new InputException(
                    path, $"is not a plain file of at most {MaxBytes >> 20} MB", "Give a model that `edge-trainer train` wrote.");
            }

            byte[] bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return Parse(bytes, path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read ({failure.Message})", "Check its permissions.", failure);
        }
    }

    public static void Save(Model model, string path) => AtomicFile.Write(path, stream => stream.Write(ToBytes(model)));

    public static byte[] ToBytes(Model model)
    {
        ModelWriter writer = new ModelWriter().Raw(Magic).Int(model.FrontEnd.Format).Int(0).Int(0);
        ModelBody.Write(writer, model);
        return Seal(writer.ToArray());
    }

    /// <summary>Fills in the length and the checksum.</summary>
    public static byte[] Seal(byte[] bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(LengthAt), bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(ChecksumAt), Crc32.HashToUInt32(bytes.AsSpan(HeaderBytes)));
        return bytes;
    }

    public static Model Parse(byte[] bytes, string source)
    {
        CheckEnvelope(bytes, source);
        try
        {
            var reader = new ModelReader(bytes, HeaderBytes, name => StageRegistry.Find(name) ?? throw Unknown("stage", name));
            int format = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(VersionAt));
            return ModelBody.Read(reader, format, name => Unknown("section", name));
        }
        catch (Exception failure) when (failure is InvalidDataException or OverflowException)
        {
            throw new InputException(source, $"is not a valid model ({failure.Message})", Retrain, failure);
        }

        InputException Unknown(string kind, string name) => new(
            source, $"uses the {kind} '{name}', which this version of Edge does not have",
            "Update Edge, or train the model with this version.");
    }

    private static void CheckEnvelope(ReadOnlySpan<byte> bytes, string source)
    {
        if (bytes.IsEmpty || !Magic.StartsWith(bytes[..Math.Min(bytes.Length, Magic.Length)]))
        {
            throw new InputException(
                source, bytes.IsEmpty ? "is empty" : "is not an Edge model", "Give a model that `edge-trainer train` wrote.");
        }

        if (bytes.Length < HeaderBytes)
        {
            throw new InputException(source, "is cut short within its header", Retrain);
        }

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(bytes[VersionAt..]),
            length = BinaryPrimitives.ReadUInt32LittleEndian(bytes[LengthAt..]);
        if (version > Version)
        {
            throw new InputException(
                source,
                $"has format version {version}, newer than this Edge reads ({Version})",
                "Update Edge, or train the model with this version.");
        }

        if (bytes.Length < length)
        {
            throw new InputException(source, $"is cut short: {bytes.Length} of {length} bytes", Retrain);
        }

        if (version == 0 || bytes.Length > length
            || Crc32.HashToUInt32(bytes[HeaderBytes..]) != BinaryPrimitives.ReadUInt32LittleEndian(bytes[ChecksumAt..]))
        {
            throw new InputException(source, "is corrupt: its checksum does not match", Retrain);
        }
    }
}
