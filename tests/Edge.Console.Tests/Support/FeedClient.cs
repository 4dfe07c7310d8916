using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text.Json;

namespace Edge.Console.Tests.Support;

/// <summary>A client of the feed, as a user's script would be.</summary>
internal sealed class FeedClient : IDisposable
{
    private readonly byte[] _buffer = new byte[1 << 20];
    private readonly HttpMessageInvoker _connector = new(new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync });

    public ClientWebSocket Socket { get; } = new() { Options = { CollectHttpResponseDetails = true } };

    public string Id { get; private set; } = "";

    public static async Task<FeedClient> JoinAsync(RunningConsole console)
    {
        var client = new FeedClient();
        await client.OpenAsync(console);
        return client;
    }

    public async Task OpenAsync(RunningConsole console)
    {
        await Socket.ConnectAsync(new Uri($"ws://{console.Address.Authority}/api/feed"), _connector, CancellationToken.None);
        Id = (await NextAsync("hello")).Text("client")!;
    }

    public Task SendAsync(object message) =>
        Socket.SendAsync(
            JsonSerializer.SerializeToUtf8Bytes(message), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);

    /// <summary>Reads up to the next message of a type that passes a test.</summary>
    public async Task<JsonElement> NextAsync(string type, Func<JsonElement, bool>? holds = null)
    {
        using var patience = new CancellationTokenSource(Wait.Patience);
        for (int length = 0; ;)
        {
            ValueWebSocketReceiveResult part = await Socket.ReceiveAsync(_buffer.AsMemory(length), patience.Token);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                throw new WebSocketException("The console closed the feed.");
            }

            length += part.Count;
            if (part.EndOfMessage)
            {
                JsonElement message = JsonElement.Parse(_buffer.AsSpan(0, length));
                length = 0;
                if (message.Text("type") == type && holds?.Invoke(message) != false)
                {
                    return message;
                }
            }
        }
    }

    public Task<JsonElement> StreamingAsync(string activity) =>
        NextAsync("device", device => device.Text("activity") == activity && device.Flag("streaming"));

    /// <summary>Starts a recording that this client presents, and waits for its first samples.</summary>
    public async Task<string> RecordAsync(RunningConsole console, string protocol = "eyes", string participant = "P01")
    {
        JsonElement entry = await console.PostAsync("device/record", new { client = Id, protocol, participant }).JsonAsync();
        await StreamingAsync("record");
        return entry.Text("id")!;
    }

    public Task FinishAsync() => SendAsync(new { type = "finish", timing = new { clockErrorMs = 1, frameMs = 16.7 } });

    /// <summary>Waits until the host has streamed so many seconds.</summary>
    public Task<JsonElement> ReachAsync(double seconds) => NextAsync("quality", quality => quality.Number("time") >= seconds);

    public void Dispose()
    {
        Socket.Dispose();
        _connector.Dispose();
    }

    /// <summary>A small receive buffer, so that a client that stops reading pushes back within seconds.</summary>
    private static async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 16 << 10, NoDelay = true };
        await socket.ConnectAsync(context.DnsEndPoint, cancel);
        return new NetworkStream(socket, ownsSocket: true);
    }
}
