using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Edge.Console.Device;
using Edge.Console.Feed;
using Edge.Console.Input;
using Edge.Core;
using Microsoft.AspNetCore.Connections.Features;

namespace Edge.Console.Web;

/// <summary>The feed's WebSocket: the host's lines and the console's state go out; pings and markers come in.</summary>
internal sealed class FeedSocket(Broadcast feed, Supervisor supervisor, Task shutdown)
{
    public const string Subprotocol = "edge";

    private const int MaxMessageLength = 1024, SendBufferBytes = 32 << 10;
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5), Patience = TimeSpan.FromSeconds(15);

    public async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new RefusalException(HttpStatusCode.UpgradeRequired, "The feed is a WebSocket.");
        }

        // Left alone, the kernel would hold minutes of stale samples for a client that has stopped reading.
        context.Features.Get<IConnectionSocketFeature>()?.Socket.SendBufferSize = SendBufferBytes;
        Subscriber client = feed.Join();
        try
        {
            var options = new WebSocketAcceptContext
            {
                KeepAliveInterval = Heartbeat,
                KeepAliveTimeout = Patience,
                SubProtocol = context.WebSockets.WebSocketRequestedProtocols.Contains(Subprotocol) ? Subprotocol : null,
            };
            using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync(options);
            Task receiving = ReceiveAsync(socket, client);
            Task sending = SendAsync(socket, client);
            await Task.WhenAny(receiving, sending, client.Gone, shutdown);
            client.Drop();
            if (socket.State != WebSocketState.Closed)
            {
                context.Abort();
            }

            await Task.WhenAll(receiving, sending).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            feed.Leave(client);
        }
    }

    private static async Task SendAsync(WebSocket socket, Subscriber client)
    {
        await foreach (byte[] message in client.Messages.ReadAllAsync())
        {
            await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }
    }

    private async Task ReceiveAsync(WebSocket socket, Subscriber client)
    {
        byte[] buffer = new byte[MaxMessageLength];
        int length = 0;
        while (length < buffer.Length)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, CancellationToken.None);
                return;
            }

            length += part.Count;
            if (part.EndOfMessage)
            {
                Answer(buffer.AsSpan(0, length), client);
                length = 0;
            }
        }

        await socket.CloseAsync(
            WebSocketCloseStatus.MessageTooBig, $"Messages are at most {MaxMessageLength} bytes.", CancellationToken.None);
    }

    private void Answer(ReadOnlySpan<byte> text, Subscriber client)
    {
        try
        {
            switch (JsonSerializer.Deserialize(text, WebJson.Default.ClientMessage))
            {
                case { Type: "ping" } ping when double.IsFinite(ping.Sent):
                    client.Send(JsonSerializer.SerializeToUtf8Bytes(new Pong(ping.Sent, Marker.Now), WebJson.Default.Pong));
                    break;
                case { Type: "marker" } marker:
                    supervisor.Mark(Marker.Checked(marker.Label, marker.At, marker.Duration), client);
                    break;
                case { Type: "finish", Timing: { } timing } when supervisor.ActiveRecording is { } active && active.Presenter == client
                    && double.IsFinite(timing.ClockErrorMs + timing.FrameMs + timing.DisplayDelayMs):
                    active.Finish(timing);
                    break;
                default:
                    throw new JsonException();
            }
        }
        catch (Exception failure) when (failure is JsonException or InputException or RefusalException)
        {
            string message = failure is JsonException
                ? "The feed takes a ping, a marker, or the finish of your own run, as JSON."
                : failure.Message;
            client.Send(JsonSerializer.SerializeToUtf8Bytes(new Problem(message), WebJson.Default.Problem));
        }
    }
}
