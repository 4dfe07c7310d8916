using System.Buffers.Binary;
using System.Text.Unicode;
using Edge.Core;
using Edge.Core.Decisions;
using Edge.Host.Posix;

namespace Edge.Host.Outputs;

/// <summary>OSC 1.0 messages over UDP. A message that cannot go at once is dropped, as the network might drop it.</summary>
internal sealed class OscSender : IDisposable
{
    private const int MaxTextLength = 255;
    private readonly byte[] _packet = new byte[1400];
    private readonly UdpSocket _socket;
    private int _length;

    /// <param name="target">HOST:PORT, or a port on this machine.</param>
    /// <exception cref="InputException">It cannot be understood or reached.</exception>
    public OscSender(string target)
    {
        int colon = target.LastIndexOf(':');
        string host = colon < 0 ? "127.0.0.1" : target[..colon].Trim('[', ']');
        if (!ushort.TryParse(target[(colon + 1)..], out ushort port) || port == 0 || host.Length == 0)
        {
            throw new InputException($"--osc {target}", "is not a host and port", "Write it like 127.0.0.1:9000.");
        }

        try
        {
            _socket = new UdpSocket(host, port);
        }
        catch (IOException failure)
        {
            throw new InputException(
                $"--osc {target}", $"cannot be reached ({failure.Message})", "Check the name and the network.", failure);
        }

        SendOutput(null);
    }

    /// <summary><c>/edge/decision</c>: status, label, time, and each class's probability.</summary>
    public void SendDecision(in Decision decision)
    {
        Span<char> types = stackalloc char[4 + decision.Probabilities.Length];
        types.Fill('f');
        ",ss".CopyTo(types);
        _length = 0;
        Text("/edge/decision");
        Text(types);
        Text(DecisionJson.Name(decision.Status));
        Text(decision.Label);
        Number((float)decision.Time);
        foreach (float probability in decision.Probabilities)
        {
            Number(probability);
        }

        Send();
    }

    /// <summary><c>/edge/output</c>: the class that is held; empty for idle.</summary>
    public void SendOutput(string? label) => SendLabel("/edge/output", label);

    /// <summary><c>/edge/command</c>: the class that is commanded.</summary>
    public void SendCommand(string label) => SendLabel("/edge/command", label);

    public void Dispose() => _socket.Dispose();

    private void SendLabel(string address, string? label)
    {
        _length = 0;
        Text(address);
        Text(",s");
        Text(label);
        Send();
    }

    private void Text(ReadOnlySpan<char> text)
    {
        Utf8.FromUtf16(text, _packet.AsSpan(_length, MaxTextLength), out _, out int written);
        _packet.AsSpan(_length + written, 4).Clear();
        _length += (written + 4) & ~3;
    }

    private void Number(float value)
    {
        BinaryPrimitives.WriteSingleBigEndian(_packet.AsSpan(_length), value);
        _length += 4;
    }

    private void Send() => _socket.Send(_packet.AsSpan(0, _length));
}
