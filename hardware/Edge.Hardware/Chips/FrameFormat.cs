namespace Edge.Hardware.Chips;

/// <summary>
/// One chip's frame: <c>1100 PPPPPPPP NNNNNNNN GGGG</c> (lead-off flags of the positive and negative pins, GPIO levels), then
/// 24 bits per channel, two's complement, most significant first. It has no counter and no checksum.
/// </summary>
internal static class FrameFormat
{
    /// <summary>Only the first four bits are fixed; the rest of the status changes in normal use.</summary>
    public static bool IsValid(ReadOnlySpan<byte> frame) => (frame[0] & 0xF0) == 0xC0;

    public static byte PositiveOff(ReadOnlySpan<byte> frame) => (byte)((frame[0] << 4) | (frame[1] >> 4));

    public static byte NegativeOff(ReadOnlySpan<byte> frame) => (byte)((frame[1] << 4) | (frame[2] >> 4));

    public static int Code(ReadOnlySpan<byte> frame, int channel)
    {
        ReadOnlySpan<byte> bytes = frame.Slice(Datasheet.StatusBytes + (3 * channel), 3);
        return ((sbyte)bytes[0] << 16) | (bytes[1] << 8) | bytes[2];
    }
}
