using System.Runtime.InteropServices;
using Edge.Hardware.Linux;

namespace Edge.Host.Posix;

/// <summary>A UDP socket that never blocks. System.Net's would allocate at its first error, and add a twentieth to the program.</summary>
internal sealed unsafe partial class UdpSocket : IDisposable
{
    private const int InternetV4 = 2, Datagram = 2, SocketLevel = 1, AllowBroadcast = 6;
    private readonly int _descriptor;

    /// <summary>Aims at the host's first IPv4 address, or else its first of any kind.</summary>
    /// <exception cref="IOException">The name is not known, or there is no route.</exception>
    public UdpSocket(string host, ushort port)
    {
        int error = Resolve(host, $"{port}", new AddressInfo { SocketType = Datagram }, out AddressInfo* found);
        if (error != 0)
        {
            throw new IOException(Marshal.PtrToStringUTF8(ResolveError(error)));
        }

        AddressInfo* chosen = found;
        while (chosen is not null && chosen->Family != InternetV4)
        {
            chosen = chosen->Next;
        }

        chosen = chosen is null ? found : chosen;
        _descriptor = Open(chosen->Family, Datagram | Libc.NonBlocking | Libc.CloseOnExec, 0);
        bool isConnected = _descriptor >= 0
            && SetOption(_descriptor, SocketLevel, AllowBroadcast, 1, sizeof(int)) == 0
            && Connect(_descriptor, chosen->Address, chosen->AddressLength) == 0;
        string cause = Libc.ErrorText;
        Free(found);
        if (!isConnected)
        {
            Dispose();
            throw new IOException(cause);
        }
    }

    public void Send(ReadOnlySpan<byte> packet)
    {
        // A failure may be news of an earlier packet that found no listener, and it swallows this one; so try twice.
        if (Libc.Write(_descriptor, packet) < 0)
        {
            Libc.Write(_descriptor, packet);
        }
    }

    public void Dispose() => Libc.Close(_descriptor);

    [LibraryImport("libc", EntryPoint = "getaddrinfo", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Resolve(string host, string port, in AddressInfo hints, out AddressInfo* found);

    [LibraryImport("libc", EntryPoint = "gai_strerror")]
    private static partial nint ResolveError(int error);

    [LibraryImport("libc", EntryPoint = "freeaddrinfo")]
    private static partial void Free(AddressInfo* found);

    [LibraryImport("libc", EntryPoint = "socket", SetLastError = true)]
    private static partial int Open(int family, int type, int protocol);

    [LibraryImport("libc", EntryPoint = "setsockopt", SetLastError = true)]
    private static partial int SetOption(int descriptor, int level, int name, in int value, uint length);

    [LibraryImport("libc", EntryPoint = "connect", SetLastError = true)]
    private static partial int Connect(int descriptor, nint address, uint length);

    /// <summary>struct addrinfo.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct AddressInfo
    {
        public int Flags, Family, SocketType, Protocol;
        public uint AddressLength;
        public nint Address, CanonicalName;
        public AddressInfo* Next;
    }
}
