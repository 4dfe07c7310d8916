using System.Net;
using System.Text;
using Edge.Console.Input;

namespace Edge.Console.Feed;

/// <summary>Passes messages to every client of the feed, and waits for none of them.</summary>
internal sealed class Broadcast
{
    public const int MaxClients = 16;

    private readonly Lock _gate = new();
    private readonly List<Subscriber> _subscribers = [];
    private readonly OrderedDictionary<string, byte[]> _retained = [];

    /// <summary>Raised after a client has joined or left.</summary>
    public event Action? ClientsChanged;

    public int Clients
    {
        get
        {
            lock (_gate)
            {
                return _subscribers.Count;
            }
        }
    }

    /// <summary>A new client, whose first messages are its greeting and the retained ones.</summary>
    public Subscriber Join()
    {
        var subscriber = new Subscriber();
        lock (_gate)
        {
            if (_subscribers.Count >= MaxClients)
            {
                throw new RefusalException(HttpStatusCode.ServiceUnavailable, $"The feed has {MaxClients} clients already. Close one.");
            }

            subscriber.Send($$"""{"type":"hello","client":"{{subscriber.Id}}"}""");
            foreach (byte[] message in _retained.Values)
            {
                subscriber.Send(message);
            }

            _subscribers.Add(subscriber);
        }

        ClientsChanged?.Invoke();
        return subscriber;
    }

    public void Leave(Subscriber subscriber)
    {
        lock (_gate)
        {
            _subscribers.Remove(subscriber);
        }

        subscriber.Drop();
        ClientsChanged?.Invoke();
    }

    public Subscriber Find(string? id)
    {
        lock (_gate)
        {
            return _subscribers.Find(subscriber => subscriber.Id == id)
                ?? throw RefusalException.Conflict("This page has lost its connection to the feed. Try again when it is back.");
        }
    }

    /// <summary>Sends a message. With <paramref name="retainAs"/> it also greets later clients, until another takes its place.</summary>
    public void Publish(string json, string? retainAs = null)
    {
        byte[] message = Encoding.UTF8.GetBytes(json);
        lock (_gate)
        {
            if (retainAs is not null)
            {
                _retained[retainAs] = message;
            }

            _subscribers.ForEach(subscriber => subscriber.Send(message));
        }
    }

    public void Forget(string retained)
    {
        lock (_gate)
        {
            _retained.Remove(retained);
        }
    }
}
