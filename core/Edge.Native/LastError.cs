using System.Runtime.CompilerServices;
using System.Text.Unicode;
using Edge.Core;

namespace Edge.Native;

/// <summary>Each thread's message for <c>edge_error_message</c>.</summary>
internal static unsafe class LastError
{
    private const int MaxBytes = 2048;

    // Pinned, and freed with its thread.
    [ThreadStatic]
    private static byte[]? _message;

    public static byte* Message => (byte*)Unsafe.AsPointer(ref Buffer[0]);

    private static byte[] Buffer => _message ??= GC.AllocateArray<byte>(MaxBytes, pinned: true);

    public static Result Set(Result result, string message)
    {
        Utf8.FromUtf16(message, Buffer.AsSpan(..^1), out _, out int length);
        Buffer[length] = 0;
        return result;
    }

    /// <param name="failure">What was caught.</param>
    /// <param name="badInput">The code for a fault of the caller's.</param>
    public static Result Set(Exception failure, Result badInput = Result.BadArgument) => failure switch
    {
        InputException => Set(badInput, failure.Message),
        OutOfMemoryException => Set(Result.OutOfMemory, "There is not enough memory. Train with a smaller --budget."),
        _ => Set(Result.Internal, failure.Message),
    };

    /// <summary>Takes the thread's buffer now, so that a later error allocates nothing.</summary>
    public static void Prepare() => _ = Buffer;
}
