using System.Globalization;
using System.Text.Unicode;

namespace Edge.Recordings.Edf;

/// <summary>Encoded annotations that wait for room in a record. Allocates nothing once made.</summary>
internal sealed class AnnotationQueue(int recordBytes)
{
    private readonly byte[] _bytes = new byte[Math.Max(4 * recordBytes, 32 << 10)];
    private int _length;

    public bool IsEmpty => _length == 0;

    /// <summary>Writes "+onset[21]duration[20]label[20][0]", cutting the label to fit, and returns its length.</summary>
    public static int Encode(double onset, double duration, ReadOnlySpan<char> label, Span<byte> bytes)
    {
        bytes[0] = (byte)(onset < 0 ? '-' : '+');
        int length = 1 + Format(Math.Abs(onset), bytes[1..]);
        if (duration > 0)
        {
            bytes[length++] = AnnotationParser.BeforeDuration;
            length += Format(duration, bytes[length..]);
        }

        bytes[length++] = AnnotationParser.EndOfText;
        Utf8.FromUtf16(label, bytes[length..^2], out _, out int written);
        foreach (ref byte letter in bytes.Slice(length, written))
        {
            // A control character could end the annotation, and forge another.
            letter = Math.Max(letter, (byte)' ');
        }

        length += written;
        (bytes[length], bytes[length + 1]) = (AnnotationParser.EndOfText, 0);
        return length + 2;
    }

    public bool TryAdd(double onset, double duration, ReadOnlySpan<char> label)
    {
        // An event must not pass for padding, or readers would drop the samples under it.
        label = label.StartsWith(Padding.Label) ? "BAD_acq_skip" : label;
        int room = (int)Math.Min(recordBytes, BdfLayout.TimingBytes + (3L * label.Length));
        if (_length + room > _bytes.Length)
        {
            return false;
        }

        _length += Encode(onset, duration, label, _bytes.AsSpan(_length, room));
        return true;
    }

    /// <summary>Moves as many whole annotations as fit, oldest first.</summary>
    public void MoveTo(Span<byte> room)
    {
        int moved = _bytes.AsSpan(0, Math.Min(_length, room.Length)).LastIndexOf((byte)0) + 1;
        _bytes.AsSpan(0, moved).CopyTo(room);
        _bytes.AsSpan(moved, _length - moved).CopyTo(_bytes);
        _length -= moved;
    }

    private static int Format(double seconds, Span<byte> bytes)
    {
        Span<byte> digits = stackalloc byte[24];
        Math.Min(seconds, 1e8).TryFormat(digits, out int length, "F9", CultureInfo.InvariantCulture);
        digits = digits[..length].TrimEnd((byte)'0').TrimEnd((byte)'.');
        digits.CopyTo(bytes);
        return digits.Length;
    }
}
