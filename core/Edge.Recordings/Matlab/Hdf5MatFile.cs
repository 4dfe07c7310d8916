using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Core;
using Edge.Recordings.Arrays;
using Edge.Recordings.Reading;
using PureHDF;
using PureHDF.VOL.Native;

namespace Edge.Recordings.Matlab;

/// <summary>Reads a MATLAB 7.3 file, which is HDF5, into the same values as an older one.</summary>
/// <remarks>
/// A structure is a group, and a cell array a dataset of references into the group "#refs#". In an array of structures each field is
/// such a dataset. The attribute MATLAB_class tells them apart, and the dimensions are stored in reverse.
/// </remarks>
internal sealed class Hdf5MatFile(ReadContext context, NativeFile file, long fileBytes)
{
    private ConstructorInfo? _atAddress;
    private MethodInfo? _open;
    private long _bytes;
    private long _parts;

    /// <summary>The file's variables, as the fields of one structure.</summary>
    public static StoredArray Read(ReadContext context, FileStream stored)
    {
        try
        {
            stored.Position = 0;
            using NativeFile file = H5File.Open(new MeteredStream(context, stored), leaveOpen: true);
            return new Hdf5MatFile(context, file, stored.Length).ReadStructure(file, 0);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // The library reports damage with exceptions of every type, and wraps ours.
            throw failure.GetBaseException() as InputException ?? context.Damaged("its HDF5 structure is corrupt", failure);
        }
    }

    private static string ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>() : "";

    private static NumberType? TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => NumberType.Single,
        (H5DataTypeClass.FloatingPoint, 8) => NumberType.Double,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? NumberType.Int8 : NumberType.UInt8,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? NumberType.Int16 : NumberType.UInt16,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? NumberType.Int32 : NumberType.UInt32,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? NumberType.Int64 : NumberType.UInt64,
        _ => null,
    };

    private static byte[] ReadBytes<T>(NativeDataset dataset, int count)
        where T : unmanaged
    {
        byte[] bytes = new byte[count * dataset.Type.Size];
        dataset.Read(MemoryMarshal.Cast<byte, T>(bytes.AsSpan()));
        return bytes;
    }

    private StoredArray ReadValue(IH5Object item, int depth)
    {
        // References may share a value, or lead in a circle. A true part takes far more than eight bytes of the file.
        if (depth > Limits.MatlabDepth || ++_parts > Math.Min(Limits.MatlabParts, fileBytes / 8))
        {
            throw StoredArray.TooIntricate(context);
        }

        return item switch
        {
            IH5Group group when ClassOf(group) is "struct" or "" => ReadStructure(group, depth),
            NativeDataset dataset when !dataset.AttributeExists("MATLAB_empty") && !dataset.AttributeExists("MATLAB_object_decode") =>
                ReadDataset(dataset, depth),
            _ => StoredArray.Empty,
        };
    }

    private StoredArray ReadStructure(IH5Group group, int depth)
    {
        IH5Object[] fields = [.. group.Children().Where(child => !child.Name.StartsWith('#'))];
        StoredArray[] values = Array.ConvertAll(fields, field => ReadValue(field, depth + 1));
        string[] names = Array.ConvertAll(fields, field => ReadContext.Printable(field.Name));
        bool isArray = depth > 0 && fields.Length > 0
            && Array.TrueForAll(fields, field => field is IH5Dataset { Type.Class: H5DataTypeClass.Reference } && ClassOf(field) == "");
        if (!isArray)
        {
            return StoredArray.OfFields(names, values);
        }

        int count = values[0].Items.Length;
        if (!Array.TrueForAll(values, field => field.Items.Length == count))
        {
            throw context.Damaged($"the fields of {ReadContext.Quote(group.Name)} differ in length");
        }

        StoredArray[] items = [.. Enumerable.Range(0, count).SelectMany(element => values.Select(field => field.Items[element]))];
        return new StoredArray { Dimensions = values[0].Dimensions, Count = count, Fields = names, Items = items };
    }

    private StoredArray ReadDataset(NativeDataset dataset, int depth)
    {
        bool isCells = dataset.Type is { Class: H5DataTypeClass.Reference, Size: sizeof(ulong) };
        NumberType? type = TypeOf(dataset.Type);
        int count = isCells || type is not null ? CheckedCount(dataset) : 0;
        if (count == 0)
        {
            return StoredArray.Empty;
        }

        int[] stored = [.. Enumerable.Reverse(dataset.Space.Dimensions).Select(size => (int)size)];
        int[] dimensions = stored.Length < 2 ? [1, count] : stored;
        if (isCells)
        {
            NativeObjectReference1[] cells = dataset.Read<NativeObjectReference1[]>();
            StoredArray[] items = Array.ConvertAll(cells, cell => ReadValue(Find(cell), depth + 1));
            return new StoredArray { Dimensions = dimensions, Count = count, Items = items };
        }

        var format = new NumberFormat(type!.Value);
        byte[] bytes = format.Size switch
        {
            1 => ReadBytes<sbyte>(dataset, count),
            2 => ReadBytes<short>(dataset, count),
            4 => ReadBytes<int>(dataset, count),
            _ => ReadBytes<long>(dataset, count),
        };
        return ClassOf(dataset) == "char"
            ? StoredArray.OfText(dimensions, count, at => (char)format.Read(bytes, at))
            : new StoredArray { Dimensions = dimensions, Count = count, Format = format, Bytes = bytes };
    }

    // The library finds a reference by searching the whole file, which takes minutes for the thousands in a list of events.
    // It can go straight to an address, but does not publish that.
    private IH5Object Find(NativeObjectReference1 cell)
    {
        Type? direct = Type.GetType("PureHDF.VOL.Native.NativeNamedReference, PureHDF");
        _atAddress ??= direct?.GetConstructor([typeof(string), typeof(ulong), typeof(NativeFile)]);
        _open ??= direct?.GetMethod("Dereference", []);
        object? reference = _atAddress?.Invoke(["", Unsafe.BitCast<NativeObjectReference1, ulong>(cell), file]);
        return reference is not null && _open?.Invoke(reference, null) is IH5Object found ? found : file.Get(cell);
    }

    // The number of elements, once it is known that they, and a chunk of them, may be held in memory.
    private int CheckedCount(NativeDataset dataset)
    {
        static double Product(ulong[] sizes) => sizes.Aggregate(1.0, (product, size) => product * size);
        double count = Product(dataset.Space.Dimensions);
        double chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? Product(dataset.Layout.Chunks) : 0;
        double claimed = _bytes + (Math.Max(count, chunk) * dataset.Type.Size);
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Limits.SwellsTooFar((long)Math.Min(claimed, 1e18), fileBytes))
        {
            throw context.Error(
                $"claims {claimed:N0} bytes of values, over the limit of 1 GB or a hundred times its size",
                "If it is a true recording, split it or export it as EDF or BDF.");
        }

        _bytes += (long)count * dataset.Type.Size;
        return (int)count;
    }
}
