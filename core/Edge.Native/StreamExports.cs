using System.Runtime.InteropServices;
using System.Text.Unicode;
using Edge.Core.Signal;

namespace Edge.Native;

/// <summary>The functions of edge.h that feed a decoder. None allocates, and none lets an exception out.</summary>
internal static unsafe class StreamExports
{
    private const int MaxLabelLength = 1024;

    // Frame numbers stay exact as doubles.
    private const long MaxFrame = 1L << 52;

    [UnmanagedCallersOnly(EntryPoint = "edge_push")]
    public static Result Push(nint decoder, float* microvolts, nuint frames) =>
        Call(decoder, &PushFrames, microvolts, frames > int.MaxValue ? -1 : (long)frames);

    [UnmanagedCallersOnly(EntryPoint = "edge_skip")]
    public static Result Skip(nint decoder, long frames) => Call(decoder, &SkipFrames, null, frames);

    [UnmanagedCallersOnly(EntryPoint = "edge_mark")]
    public static Result Mark(nint decoder, byte* label, long frame) => Call(decoder, &MarkFrame, label, frame);

    [UnmanagedCallersOnly(EntryPoint = "edge_flag")]
    public static Result Flag(nint decoder, int input, byte* fault) => Call(decoder, &FlagInput, fault, input);

    [UnmanagedCallersOnly(EntryPoint = "edge_finish")]
    public static Result Finish(nint decoder) => Call(decoder, &FinishStream, null, 0);

    [UnmanagedCallersOnly(EntryPoint = "edge_screen")]
    public static Result Screen(nint decoder, ScreeningInfo** screening) => Call(decoder, &ScreenSession, screening, 0);

    /// <summary>Finds a decoder and claims it. On success the caller leaves it.</summary>
    public static Result Enter(nint handle, out NativeDecoder? decoder)
    {
        decoder = Handles.Find<NativeDecoder>(handle);
        if (decoder is null)
        {
            return Refuse("decoder: it is NULL, freed, or no decoder. Get one from edge_decoder_create.");
        }

        return decoder.TryEnter()
            ? Result.Ok
            : LastError.Set(Result.Busy, "decoder: it is in use. Call it neither from its callback nor from two threads at once.");
    }

    // Each function takes at most one pointer and one number, so one guard serves them all without a closure.
    private static Result Call(nint handle, delegate*<NativeDecoder, void*, long, Result> work, void* pointer, long number)
    {
        NativeDecoder? entered = null;
        try
        {
            Result result = Enter(handle, out NativeDecoder? decoder);
            entered = result == Result.Ok ? decoder : null;
            return entered is null ? result : work(entered, pointer, number);
        }
        catch (Exception failure)
        {
            return LastError.Set(failure);
        }
        finally
        {
            entered?.Leave();
        }
    }

    private static Result PushFrames(NativeDecoder decoder, void* microvolts, long frames)
    {
        if (frames < 0 || (microvolts is null && frames > 0))
        {
            return Refuse("microvolts: they are NULL, or over 2,147,483,647 frames. Give one value per input for each frame.");
        }

        for (long frame = 0; frame < frames; frame++)
        {
            decoder.Decoder.Push(new ReadOnlySpan<float>((float*)microvolts + (frame * decoder.InputCount), decoder.InputCount));
        }

        return Result.Ok;
    }

    private static Result SkipFrames(NativeDecoder decoder, void* unused, long frames)
    {
        if (frames < 0 || frames > MaxFrame - decoder.Decoder.Position)
        {
            return Refuse("frames: the number is negative, or takes the stream past frame 2^52. Give how many were lost.");
        }

        decoder.Decoder.Skip(frames);
        return Result.Ok;
    }

    private static Result MarkFrame(NativeDecoder decoder, void* label, long frame)
    {
        if (label is null || frame is < 0 or > MaxFrame)
        {
            return Refuse("label, frame: the label is NULL, or the frame is not from 0 to 2^52. Count frames from the first one pushed.");
        }

        return decoder.Decoder.Mark(Decode(label, stackalloc char[MaxLabelLength]), frame) ? Result.Ok : Result.Ignored;
    }

    private static Result FlagInput(NativeDecoder decoder, void* name, long input)
    {
        Span<char> text = Decode(name, stackalloc char[MaxLabelLength]);
        SignalFault fault = SignalFaults.Parse(text);
        if (input < -1 || input >= decoder.InputCount || !text.SequenceEqual(SignalFaults.Name(fault)))
        {
            return Refuse("input, fault: one of them is unknown. Give an input from 0, or -1 for all, and \"lead-off\" or \"marked-bad\".");
        }

        decoder.Decoder.Flag((int)input, fault);
        return Result.Ok;
    }

    private static Result FinishStream(NativeDecoder decoder, void* unused, long none)
    {
        decoder.Decoder.Finish();
        return Result.Ok;
    }

    private static Result ScreenSession(NativeDecoder decoder, void* screening, long none)
    {
        if (screening is null)
        {
            return Refuse("screening: it is NULL. Give the address that takes the result.");
        }

        ScreeningInfo* result = decoder.Screen();
        *(ScreeningInfo**)screening = result;
        return result is null ? Refuse("model: it is not a cohort model. Train one on two groups of people.") : Result.Ok;
    }

    private static Span<char> Decode(void* text, Span<char> buffer)
    {
        Utf8.ToUtf16(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)text), buffer, out _, out int length);
        return buffer[..length];
    }

    private static Result Refuse(string message) => LastError.Set(Result.BadArgument, message);
}
