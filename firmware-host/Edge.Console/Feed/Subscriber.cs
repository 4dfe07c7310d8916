using System.Security.Cryptography;
using System.Text;
using System.Threading.Channels;

namespace Edge.Console.Feed;

/// <summary>One client's queue. A client that falls too far behind is dropped, so none gets a feed with silent holes.</summary>
internal sealed class Subscriber
{
    /// <summary>About ten seconds of samples, quality and decisions.</summary>
    public const int MaxQueued = 192;

    private readonly Channel<byte[]> _queue = Channel.CreateBounded<byte[]>(MaxQueued);
    private readonly TaskCompletionSource _gone = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Id { get; } = RandomNumberGenerator.GetHexString(16, lowercase: true);

    public ChannelReader<byte[]> Messages => _queue.Reader;

    /// <summary>Completes when the client has left or been dropped.</summary>
    public Task Gone => _gone.Task;

    public void Send(string json) => Send(Encoding.UTF8.GetBytes(json));

    public void Send(byte[] message)
    {
        if (!_queue.Writer.TryWrite(message))
        {
            Drop();
        }
    }

    public void Drop()
    {
        _queue.Writer.TryComplete();
        _gone.TrySetResult();
    }
}
