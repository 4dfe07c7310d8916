using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Core.Models;
using Edge.Core.Signal;

namespace Edge.Native;

/// <summary>The functions of edge.h that make and free models and decoders. An exception that left one would end the process.</summary>
internal static unsafe class SetupExports
{
    private const int MaxInputs = 1024;
    private const string NoModel = "model: it is NULL, freed, or no model. Get one from edge_model_load.";

    private static readonly nint Version = Marshal.StringToCoTaskMemUTF8(typeof(SetupExports).Assembly.GetName().Version!.ToString(3));

    [UnmanagedCallersOnly(EntryPoint = "edge_error_message")]
    public static byte* ErrorMessage() => LastError.Message;

    [UnmanagedCallersOnly(EntryPoint = "edge_version")]
    public static byte* GetVersion() => (byte*)Version;

    [UnmanagedCallersOnly(EntryPoint = "edge_allocated_bytes")]
    public static long AllocatedBytes() => GC.GetTotalAllocatedBytes(precise: true);

    [UnmanagedCallersOnly(EntryPoint = "edge_model_load")]
    public static Result LoadModel(byte* path, nint* model) => path is null
        ? Refuse(model, "path: it is NULL. Name a model file.")
        : Create(model, Result.BadModel, () => new NativeModel(Model.Load(Marshal.PtrToStringUTF8((nint)path)!)));

    [UnmanagedCallersOnly(EntryPoint = "edge_model_from_bytes")]
    public static Result ModelFromBytes(byte* bytes, nuint length, nint* model) => bytes is null || length > int.MaxValue
        ? Refuse(model, "bytes: they are NULL, or over 2 GB. Give the contents of a model file.")
        : Create(model, Result.BadModel, () => new NativeModel(Model.FromBytes(new ReadOnlySpan<byte>(bytes, (int)length))));

    [UnmanagedCallersOnly(EntryPoint = "edge_model_describe")]
    public static Result DescribeModel(nint model, ModelInfo** info)
    {
        if (Handles.Find<NativeModel>(model) is not { } found || info is null)
        {
            return Refuse((nint*)info, NoModel);
        }

        *info = found.Info;
        return Result.Ok;
    }

    [UnmanagedCallersOnly(EntryPoint = "edge_model_free")]
    public static Result FreeModel(nint model)
    {
        if (Handles.Find<NativeModel>(model) is { } found && Handles.Remove(model))
        {
            found.Dispose();
            return Result.Ok;
        }

        return model == 0 ? Result.Ok : LastError.Set(Result.BadArgument, NoModel);
    }

    [UnmanagedCallersOnly(EntryPoint = "edge_decoder_create")]
    public static Result CreateDecoder(
        nint model, byte** names, double* rails, nuint count, double rate, delegate* unmanaged<DecisionInfo*, void*, void> callback,
        void* user, nint* decoder)
    {
        NativeModel? found = Handles.Find<NativeModel>(model);
        string? problem = true switch
        {
            _ when found is null => NoModel,
            _ when callback is null => "callback: it is NULL. Give the function that takes the decisions.",
            _ when names is null || count is 0 or > MaxInputs => "inputs: they are NULL, or not 1 to 1024. Name each value of a frame.",
            _ when new Span<nint>(names, (int)count).Contains(0) => "inputs: one is NULL. Name each value of a frame.",
            _ when rails is not null && !ArePositive(new Span<double>(rails, (int)count)) => "rails: one is not above 0. Give microvolts.",
            _ => null,
        };
        return problem is not null
            ? Refuse(decoder, problem)
            : Create(
                decoder, Result.BadSource, () => new NativeDecoder(found!.Model, Inputs(names, rails, (int)count), rate, callback, user));
    }

    [UnmanagedCallersOnly(EntryPoint = "edge_decoder_free")]
    public static Result FreeDecoder(nint decoder)
    {
        if (decoder == 0)
        {
            return Result.Ok;
        }

        // It is never left again, so no call that found it a moment ago can enter.
        Result result = StreamExports.Enter(decoder, out NativeDecoder? found);
        if (result == Result.Ok && Handles.Remove(decoder))
        {
            found!.Dispose();
        }

        return result;
    }

    private static bool ArePositive(Span<double> values)
    {
        foreach (double value in values)
        {
            if (!(value > 0))
            {
                return false;
            }
        }

        return true;
    }

    private static InputChannel[] Inputs(byte** names, double* rails, int count)
    {
        var inputs = new InputChannel[count];
        for (int i = 0; i < count; i++)
        {
            inputs[i] = new InputChannel(Marshal.PtrToStringUTF8((nint)names[i])!, rails is null ? double.PositiveInfinity : rails[i]);
        }

        return inputs;
    }

    private static Result Create(nint* handle, Result badInput, Func<object> make)
    {
        if (handle is null)
        {
            return Refuse(handle, "");
        }

        try
        {
            *handle = 0;

            // What the runtime sets up on first use is set up now, before any decoder runs.
            LastError.Prepare();
            RuntimeHelpers.RunClassConstructor(typeof(SetupExports).TypeHandle);
            *handle = Handles.Add(make());
            return Result.Ok;
        }
        catch (Exception failure)
        {
            return LastError.Set(failure, badInput);
        }
    }

    // A failed call leaves NULL where its result would go.
    private static Result Refuse(nint* result, string problem)
    {
        if (result is null)
        {
            return LastError.Set(Result.BadArgument, "The last argument is NULL. Give the address that takes the result.");
        }

        *result = 0;
        return LastError.Set(Result.BadArgument, problem);
    }
}
